#include "checker/search/explain/open.h"

#include <fmt/format.h>

#include "checker/search/explain/facts.h"
#include "checker/search/explain/printer.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

Location location_of(const Place& place) {
  return place.source != nullptr && !place.source->builtin ? locate(place) : Location{};
}

/// Those in the functions that have to end. Each is a fault only where it is reached.
void add_obstacles(Term claim, const translate::Translator& translator, std::vector<OpenGoal>& open) {
  Terms ending;
  walk({&claim, 1}, [&](Term part) {
    if (part.is(Op::Ends)) ending.push_back(part);
  });
  const std::set<Symbol> reached = reached_from(ending);
  std::set<std::string> causes;
  for (const auto& [cause, place, function] : translator.obstacles()) {
    if (reached.contains(function) && causes.insert(cause).second) {
      open.push_back(
          {.claim = "no run comes to where " + cause,
           .location = location_of(place),
           .advice = "the prover cannot follow that; if a run can come there, write it another way"});
    }
  }
}

OpenGoal describe_failure(Contracts::Failure failure, const translate::Translator& translator) {
  const translate::Legend& legend = translator.legend();
  const auto place = legend.places.find(failure.function);
  return {.claim = fmt::format("`{}` {}", Names(translator.theory(), legend).of_function(failure.function),
                               failure.may_loop ? "ends" : "misuses no value"),
          .location = place == legend.places.end() ? Location{} : location_of(place->second),
          .advice = failure.may_loop
                        ? "no argument was found to shrink at each call; if it does end, bound it by "
                          "a counter or by the length of its input"
                        : "look at its casts and at what it compares; if those are right, a hint can say "
                          "what it is given"};
}

std::string invariant_of(Symbol function, const translate::Translator& translator) {
  const translate::Legend& legend = translator.legend();
  const auto place = legend.places.find(function);
  const Location where = place == legend.places.end() ? Location{} : location_of(place->second);
  return fmt::format("what holds at each step of `{}`{}",
                     Names(translator.theory(), legend).of_function(function),
                     where.path.empty() ? "" : " (" + to_string(where) + ")");
}

}  // namespace

Terms known_on(Path& path, Term claim) {
  Terms facts;
  walk({&claim, 1}, [&](Term part) {
    if (part.is(Op::Variable) && part->sort != Sort::Bool) facts.push_back(equal(part, path.resolve(part)));
  });
  for (const Call& call : path.calls()) {
    if (call.is_open && call.ends) facts.push_back(equal(call.now, path.resolve(call.result)));
  }
  // An atom that only stands for an operator is written as that.
  TermMap<Term> meanings;
  for (const auto& [term, stale] : std::vector(path.applications())) {
    const Term value = path.resolve(stale);
    const bool defines = value.is(Op::Name) && value[0].head() == term.head() && !term.is(Op::Field) &&
                         meanings.emplace(value, term).second;
    if (!defines)
      facts.push_back(term->sort != Sort::Bool ? equal(term, value) : value.is_true() ? term : !term);
  }
  const Arithmetic& arithmetic = path.arithmetic();
  for (const Term atom : atoms_of(facts)) {
    if (atom->sort != Sort::Int && atom->sort != Sort::String) continue;
    const Term size = atom->sort == Sort::Int ? atom : named(length(atom));
    const Range range = arithmetic.range(Linear(size));
    facts.push_back(within(range.low, size, range.high));
  }
  for (const Term sum : arithmetic.not_negative()) facts.push_back(0 <= sum);
  for (const Term sum : arithmetic.not_zero()) facts.push_back(!equal(sum, 0));
  const auto spell = [&](const auto& self, Term fact, int depth) -> Term {
    return rewrite(fact, [&](Term part) {
      if (!part.is(Op::Name)) return Term();
      return depth > 0 && meanings.contains(part) ? named(self(self, meanings.at(part), depth - 1)) : part;
    });
  };
  for (Term& fact : facts) fact = spell(spell, fact, 4);
  return facts;
}

std::vector<OpenGoal> describe_open(const std::optional<obligations::Goal::Step>& step, const Terms& facts,
                                    const std::optional<Contracts::Failure>& failure,
                                    std::optional<Symbol> blamed, const translate::Translator& translator) {
  constexpr const char* kLimits = "see the prover's limits in docs/proving.md";
  if (!step) return {stopped("the search has used up its steps", {}, kLimits)};
  std::vector<OpenGoal> open{{.claim = step->claim, .location = location_of(step->place)}};
  Printer print(translator.theory(), translator.legend(), facts);
  const Term all = all_of(translator.theory(), facts);
  const auto is_alias = [](Term atom, Term value) {
    return atom.is(Op::Name) && bare(value).is(Op::Variable);
  };
  for (const Term fact : telling_conjuncts(solved(all, all, is_alias))) open[0].facts.push_back(print(fact));
  add_obstacles(step->formula, translator, open);
  if (failure && (failure->may_loop || open.size() == 1))
    open.push_back(describe_failure(*failure, translator));
  if (open.size() == 1)
    open[0].advice = fmt::format("if the code is right, state {} as a hint, and {}",
                                 blamed ? invariant_of(*blamed, translator) : "what is missing", kLimits);
  return open;
}

}  // namespace authcheck::checker::search
