#include "checker/search/state/flow.h"

#include "checker/search/lists/induction.h"
#include "model/logic/simplify.h"
#include "obligations/codec/pattern.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::part;

namespace {

/// So the translator names the contents of cells.
bool is_cell(Term parameter) { return parameter->text == "cell"; }

enum class Through : std::uint8_t { Choices, Maps, Lists };

/// The arms of its choices, and the maps or the lists that those add to.
Terms arms_of(Term term, Through through) {
  Terms found;
  std::set<std::uint32_t> seen;
  for (Terms left{term}; !left.empty();) {
    const Term one = left.back();
    left.pop_back();
    if (!seen.insert(one->id).second) continue;
    if (one.is(Op::If)) {
      left.insert(left.end(), {one[1], one[2]});
    } else if (through == Through::Lists && one.is(Op::Append)) {
      left.insert(left.end(), {one[0], one[1]});
    } else if (through == Through::Lists
                   ? is_a(kCons, one) || (one.is(Op::Field) && !one[0].is(Op::Call) && one == tail_of(one[0]))
                   : through == Through::Maps && is_a(kMapWith, one)) {
      left.push_back(one->args.back());
    } else {
      found.push_back(one);
    }
  }
  return found;
}

}  // namespace

Flow::Flow(const Terms& initial, const std::vector<Symbol>& runs)
    : theory_(initial[0].theory()), initial_(initial) {
  const std::size_t slots = initial.size();
  for (const Symbol run : runs) {
    const Term call = own_call(run);
    for (std::size_t slot = 0; slot < slots; ++slot) {
      for (const std::size_t moments : {1, 2})
        passings_[run].given[call->args.size() - moments * slots + slot] = slot;
      passings_[run].left[slot] = part(slot, slots, part(1, 2, call));
    }
  }
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Term call : functions()) has_grown = follow(call->symbol) || has_grown;
  }
  for (const Term call : functions()) {
    walk({&theory_.functions()[call->symbol].value, 1}, [&](Term one) {
      if (!one.is(Op::Append) && one.head() != Head(Op::Block, kCons)) return;
      for (const Version& list : sources(call->symbol, one)) {
        if (may_be_list(list.slot)) lists_.insert(list.slot);
      }
    });
  }
}

Term Flow::own_call(Symbol function) const {
  return theory_.make({Op::Call, function}, theory_.functions()[function].parameters);
}

Version Flow::at(Term call, Version own) const {
  return {substitute(own.term, own_call(call->symbol)->args, call->args), own.slot};
}

Terms Flow::functions() const {
  Terms all;
  for (const auto& [function, passing] : passings_) all.push_back(own_call(function));
  return all;
}

std::vector<Version> Flow::given(Term call) const {
  std::vector<Version> all;
  if (!passings_.contains(call->symbol)) return all;
  for (const auto& [place, slot] : passings_.at(call->symbol).given) all.push_back({call[place], slot});
  if (const auto& stored = passings_.at(call->symbol).stored) all.push_back(at(call, *stored));
  return all;
}

std::vector<Version> Flow::left(Term call) const {
  std::vector<Version> all;
  if (!passings_.contains(call->symbol)) return all;
  for (const auto& [slot, own] : passings_.at(call->symbol).left) all.push_back(at(call, {own, slot}));
  return all;
}

std::optional<Version> Flow::found(Term call) const {
  const auto own = passings_.contains(call->symbol) ? passings_.at(call->symbol).found : std::nullopt;
  return own ? std::optional(at(call, *own)) : own;
}

Term Flow::test_of_found(Term call) const {
  const Term test = passings_.at(call->symbol).test;
  return test ? at(call, {test, 0}).term : theory_.boolean(true);
}

bool Flow::may_be_list(std::size_t slot) const {
  return initial_[slot] == theory_.immediate(0) || initial_[slot].head() == Head(Op::Block, kCons);
}

std::vector<Version> Flow::sources(Symbol function, Term term) const {
  std::vector<Version> all;
  for (const Through through : {Through::Maps, Through::Lists}) {
    for (const Term arm : arms_of(term, through)) {
      const Term call = arm.is(Op::Field) ? arm[0] : arm;
      std::ranges::copy_if(call.is(Op::Call) ? left(call) : given(own_call(function)),
                           std::back_inserter(all), [&](const Version& one) {
                             return one.term == arm && (through == Through::Lists) == may_be_list(one.slot);
                           });
    }
  }
  return all;
}

/// A function that goes along the list may give some of its entries with a new one, or one entry, or the
/// value of one with a key.
bool Flow::add_walk(Symbol function, std::size_t place, std::size_t slot) {
  const Function& own = theory_.functions()[function];
  const Term list = own.parameters[place];
  const auto goes_on = [&](Term one) {
    return one.is(Op::Ends) && one->symbol == function && one[place] == tail_of(list);
  };
  if (!may_be_list(slot) || !has_part(own.ends, goes_on) ||
      !passings_[function].given.emplace(place, slot).second)
    return false;
  lists_.insert(slot);
  Passing& passing = passings_[function];
  const Term head = field(kCons, 0, list);
  const Term result = field(kSome, 0, own_call(function));
  for (const Term arm : arms_of(own.value, Through::Choices)) {
    const Term first = is_a(kCons, arm) ? arm[0] : arm;
    for (const Term item : arms_of(first, Through::Choices)) {
      if (first != arm && item == head) passing.left[slot] = own_call(function);
      if (first != arm && contains(own.parameters, item))
        passing.stored = {cons(item, theory_.immediate(0)), slot};
    }
    if (is_a(kSome, arm) && arm[0] == head) passing.found = {result, slot};
    if (is_a(kSome, arm) && arm[0].is(Op::Field) && arm[0]->number == 1 && arm[0][0] == head &&
        own.parameters.size() == 2)
      passing.found = {theory_.tuple(Terms{own.parameters[1 - place], result}), slot};
  }
  const auto is_hit = [&](const auto& self, Term one) -> Term {
    if (one.is(Op::If)) return ite(one[0], self(self, one[1]), self(self, one[2]));
    return theory_.boolean(is_a(kSome, one) && one[0] == head);
  };
  const Term test =
      substitute(is_hit(is_hit, own.value), {&list, 1}, Terms{cons(result, theory_.immediate(0))});
  if (!test.is_false() && !has_part(test, [&](Term one) { return one->op >= Op::Call && one != result[0]; }))
    passing.test = test;
  if (std::ranges::none_of(own.parameters, is_cell)) walkers_.push_back(function);
  return true;
}

/// The slot that a cell's new contents are made from, or else the only one that they are computed from.
std::optional<std::size_t> Flow::slot_of(Symbol function, Term contents) const {
  if (const std::vector<Version> all = sources(function, contents); !all.empty()) return all[0].slot;
  std::set<std::size_t> slots;
  for (const auto& [value, slot] : given(own_call(function))) {
    const auto is_from_it = [&, &old = value](Term arm) { return mentions(arm, old); };
    if (initial_.size() == 1 || std::ranges::any_of(arms_of(contents, Through::Choices), is_from_it))
      slots.insert(slot);
  }
  return slots.size() == 1 ? std::optional(*slots.begin()) : std::nullopt;
}

/// The translator puts the fields that a function sets after its outcome.
bool Flow::follow(Symbol function) {
  const Function& own = theory_.functions()[function];
  bool has_grown = false;
  walk({&own.ends, 1}, [&](Term call) {
    for (std::size_t i = 0; call.is(Op::Ends) && i < call->args.size(); ++i) {
      if (!is_cell(theory_.functions()[call->symbol].parameters[i])) {
        for (const Version& one : sources(function, call[i]))
          has_grown = add_walk(call->symbol, i, one.slot) || has_grown;
      } else if (const auto slot = call[i]->atoms != 0 ? slot_of(function, call[i]) : std::nullopt) {
        has_grown = passings_[call->symbol].given.emplace(i, *slot).second || has_grown;
      }
    }
  });
  const auto is_of_cells = [&](Term part) {
    return !sources(function, part).empty() || std::ranges::any_of(own.parameters, [&](Term one) {
      return is_cell(one) && part.is(Op::OfInt) && mentions(part, one);
    });
  };
  for (const Term arm :
       std::ranges::any_of(own.parameters, is_cell) ? arms_of(own.value, Through::Choices) : Terms{}) {
    const bool is_tuple = arm.is(Op::Block) && arm->symbol == theory_.tuple_of(arm->args.size());
    for (std::size_t i = 1; is_tuple && i < arm->args.size(); ++i) {
      if (const auto slot = std::ranges::any_of(arms_of(arm[i], Through::Choices), is_of_cells)
                                ? slot_of(function, arm[i])
                                : std::nullopt)
        has_grown =
            passings_[function].left.emplace(*slot, field(arm->symbol, i, own_call(function))).second ||
            has_grown;
    }
  }
  return has_grown;
}

}  // namespace authcheck::checker::search
