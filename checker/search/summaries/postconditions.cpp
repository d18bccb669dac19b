#include "checker/search/summaries/postconditions.h"

namespace authcheck::checker::search {

using namespace logic;

void Postconditions::apply(Path& path, std::size_t number) {
  const Term call = path.calls()[number].term;
  const auto [entry, is_new] = known_.try_emplace(call->symbol);
  const Term general = context_.theory.make(call.head(), context_.function(call->symbol).parameters);
  for (Postcondition guess : is_new ? guesses(general) : std::vector<Postcondition>{}) {
    if (!entry->second && prove(general, guess)) entry->second = guess;
  }
  if (!entry->second) return;
  if (entry->second->is_exact) path.calls()[number].is_open = false;
  if (path.calls()[number].real) path.note("real_ends", {call});
  path.note(context_.use({Instance::Theorem{entry->second->lemma}, call->args}));
  path.push(context_.at(call, entry->second->formula));
}

std::vector<Postconditions::Postcondition> Postconditions::guesses(Term call) const {
  const Terms& own = call->args;
  std::vector<Postcondition> all;
  if (call->sort != Sort::Value) return all;
  if (context_.is_test(call->symbol))
    return {{make(Op::IsInt, {call}) && within(0, make(Op::ToInt, {call}), 1), false}};
  const bool may_be_on_lists = own.size() <= 2 && context_.own_calls(call->symbol).size() == 1 &&
                               std::ranges::all_of(own, [](Term one) { return one->sort == Sort::Value; });
  for (std::size_t i = 0; may_be_on_lists && i < own.size(); ++i) {
    const Term rest = own.size() == 1 ? context_.theory.immediate(0) : own[1 - i];
    for (const Term front : {make(Op::Reverse, {own[i]}), own[i]})
      all.push_back({make(Op::IsList, {own[i]}) && equal(call, make(Op::Append, {front, rest})), true});
  }
  return all;
}

bool Postconditions::prove(Term call, Postcondition& guess) {
  Path path(context_);
  path.introduce = [&](std::size_t number) {
    const Term other = path.calls()[number].term;
    if (other->symbol != call->symbol) return apply(path, number);
    if (other == call) return path.unfold(number, true);
    path.note(context_.use({Instance::Hypothesis{0}, other->args}));
    path.push(context_.at(other, guess.formula));
  };
  path.opens_readers = false;
  const Term ends = about(Op::Ends, call);
  if (!path.assume(ends, [&] { return path.holds(guess.formula); })) return false;
  guess.lemma =
      context_.propose(call->args, implies(ends, guess.formula), {about(Op::Rank, call)}, path.uses);
  return true;
}

}  // namespace authcheck::checker::search
