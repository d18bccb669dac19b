#include "checker/certificate/guess.h"

#include "checker/certificate/proof.h"
#include "model/base/overloaded.h"
#include "obligations/codec/pattern.h"

namespace authcheck::checker::certificate {

using namespace logic;
using namespace obligations;

namespace {

/// It reaches the shapes that a guess may use.
Goal with_shapes_of(BackendWorld& world) {
  Goal goal(world.theory());
  const Term items = goal.arbitrary("items");
  goal.claim(world.shapes.is_of(strings_type(), items) && world.shapes.is_held(strings_type(), items),
             "items");
  return goal;
}

}  // namespace

std::string write_guess(BackendWorld& world, Guess guess) {
  Theory& theory = world.theory();
  Terms row;
  guess.for_each_part(
      Overloaded{[&](Term& term) { row.push_back(term ? term : hole(theory, "")); },
                 [&]<class Item>(std::vector<Item>& list) { row.push_back(theory.integer(list.size())); },
                 [&](auto& choice) { row.push_back(theory.integer(static_cast<int>(choice))); }});
  return write_terms(with_shapes_of(world), row);
}

Guess read_guess(BackendWorld& world, std::string_view text) {
  constexpr Number kLongestList = 100;
  constexpr Number kMostChoices = 3;
  const Terms row = read_terms(text, with_shapes_of(world));
  auto left = row.begin();
  const auto next = [&] { return left != row.end() ? *left++ : throw Malformed("the guess ends too early"); };
  const auto below = [&](Number end) {
    const Term number = next();
    if (!number.is(Op::Integer) || number->number < 0 || number->number >= end)
      throw Malformed("a number is out of range");
    return static_cast<std::size_t>(number->number);
  };
  Guess guess;
  guess.for_each_part(
      Overloaded{[&](Term& term) { term = next(); },
                 [&]<class Item>(std::vector<Item>& list) { list.resize(below(kLongestList)); },
                 [&]<class Choice>(Choice& choice) { choice = static_cast<Choice>(below(kMostChoices)); }});
  return guess;
}

}  // namespace authcheck::checker::certificate
