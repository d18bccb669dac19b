// Once a path has had many cases, it looks at the arms of a branch apart from what follows, and goes on with
// what they have in common.
#include <set>

#include "checker/search/path/path.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Whether its condition is all that the code has done before, which is better taken one step at a time.
bool is_sequence(Term term) {
  constexpr int kLongestCondition = 3;
  int steps = 0;
  for (; term.is(Op::If) && steps <= kLongestCondition; term = term[0]) ++steps;
  return steps > kLongestCondition;
}

/// The outermost choices that both arms have.
Terms shared_choices(Term choice) {
  std::set<std::uint32_t> seen;
  walk(Args(choice->args).subspan(1, 1), [&](Term part) { seen.insert(part->id); });
  Terms found;
  rewrite(choice[2], [&](Term part) {
    const bool is_shared = part.is(Op::If) && part->sort != Sort::Bool && seen.contains(part->id);
    if (is_shared) found.push_back(part);
    return is_shared || is_atom(part) ? part : Term();
  });
  return found;
}

}  // namespace

bool Path::is_joining() const { return in_common && splits_ > patience && !is_in_arm_; }

/// The value of an `If` whose condition is open. Null if it is not, or if the arms have too little in common.
Term Path::join(Term term) {
  if (is_sequence(term) || slot(mark(term)).value) return {};
  const std::size_t tasks = facts_.agenda.size();
  {
    const Override only_asks(takes_apart_, false);
    if (!evaluate(term[0]).is_null() || facts_.agenda.size() > tasks || question_.is_null()) return {};
  }
  if (question_.is(Op::Ends) || question_.is(Op::Has)) return {};
  first_time(mark(term));
  return term->sort == Sort::Bool ? join_formula(term) : join_choice(term);
}

Term Path::join_formula(Term formula) {
  for (const bool truth : {true, false}) {
    const Term other = theory_.boolean(!truth);
    if (formula[1] == other || formula[2] == other || !holds(truth ? formula : !formula)) continue;
    // What was learnt of its calls has to be learnt again where they are made.
    walk({&formula, 1}, [&](Term part) {
      if (part.is(Op::Ends)) first_time(mark(theory_.make({Op::Call, part->symbol}, part->args)));
    });
    return theory_.boolean(truth);
  }
  return {};
}

Term Path::join_choice(Term choice) {
  const Term question = question_;
  for (const Term part : shared_choices(choice)) value(part);
  const Term atom = named(choice);
  const Term definition = ite(choice[0], equal(atom, choice[1]), equal(atom, choice[2]));
  Term common;
  {
    const Override inside(is_in_arm_, true);
    const Override unmarked(marks_cases, false);
    const Override apart(takes_apart_, true);
    const Override asked(question_, Term());
    std::vector<Task> waiting = std::exchange(facts_.agenda, {});
    attempt([&] { return !(common = in_common(atom, definition)).is_null(); });
    facts_.agenda = std::move(waiting);
  }
  if (common.is_null()) return {};
  defer(choice, definition, question);
  add(common);
  return resolve(atom);
}

}  // namespace authcheck::checker::search
