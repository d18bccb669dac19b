// How a step widens the premise, or the conclusion, by a case that it cannot settle.
#include "checker/search/induction/step.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

Terms Step::accumulators(const Terms& values) {
  Terms found;
  for (const Term call : values) {
    for (std::size_t i = 0; call.is(Op::Call) && i < call->args.size(); ++i) {
      if (relations_.loops.accumulates(call->symbol, i)) found.push_back(path_.resolve(call[i]));
    }
  }
  return found;
}

bool Step::widen_premise(const Succession& next) {
  Pattern kept = premise_;
  kept.values.clear();
  Terms sample;
  for (std::size_t place = 0; place < size(); ++place) {
    if (next.calls[place] < 0 || next.has_parted[place]) continue;
    const Call& call = calls()[static_cast<std::size_t>(next.calls[place])];
    kept.values.insert(kept.values.end(), {call_at(place), result_at(place)});
    sample.insert(sample.end(), {call.now, path_.resolve(call.result)});
  }
  Pattern made =
      widened(&kept, path_, sample, {.differences_but = Terms{}, .accumulators = accumulators(sample)});
  if (!match(path_, made, sample)) return false;
  trace(Detail::Lemmas, "widen by ", sample);
  wider = std::move(made);
  return true;
}

/// Whether the call goes on with what another of the premise gives.
bool Step::is_downstream(std::size_t place) {
  const auto goes_further = [&](Term argument) {
    return argument.is(Op::Append) && contains(call_at(0)->args, argument[0]);
  };
  if (place > 0 && std::ranges::any_of(call_at(place)->args, goes_further)) return true;
  Terms heads = links_.leading(call_at(place));
  // A loop over a string may keep that fixed, and move an offset.
  for (const Term argument : call_at(place)->args) {
    if (argument.is(Op::OfString)) collect_atoms(argument, heads);
  }
  for (std::size_t other = 0; other < size() && !relations_.is_view(call_at(place)->symbol); ++other) {
    const auto is_given = [&](Term head) {
      return head->sort != Sort::Int && mentions(result_at(other), head) && !mentions(call_at(other), head);
    };
    if (other != place && !relations_.is_view(call_at(other)->symbol) && std::ranges::any_of(heads, is_given))
      return true;
  }
  return false;
}

/// Such a call may be left half done. The summary then says where it has got to.
bool Step::is_left_over(std::size_t call) {
  return is_pending(call) && calls()[call].origin > 0 &&
         is_downstream(static_cast<std::size_t>(calls()[call].origin));
}

/// Whether the call is of another function, and makes a result of what a call of the premise has built up.
bool Step::is_finishing(std::size_t number) {
  const Call& call = calls()[number];
  if (!is_pending(number) || relations_.is_view(call.function()) || !is_foreign(call)) return false;
  const auto has_any = [&](Term whole, const Terms& atoms) {
    return std::ranges::any_of(atoms,
                               [&, now = path_.resolve(whole)](Term atom) { return mentions(now, atom); });
  };
  const Terms results = atoms_of(Terms{path_.resolve(call.result)});
  for (std::size_t place = 0; place < size(); ++place) {
    for (std::size_t i = 0; i < call_at(place)->args.size(); ++i) {
      if (relations_.loops.accumulates(call_at(place)->symbol, i) && has_any(result_at(place), results) &&
          has_any(call_at(place)[i], links_.leading(call.now)))
        return true;
    }
  }
  return false;
}

/// Whether it follows a child that a call of the premise has picked from a list.
bool Step::is_of_chosen_child(std::size_t number) {
  const Call& call = calls()[number];
  if (!is_pending(number) || !path_.context().is_nested(call.function()) || !is_foreign(call)) return false;
  const Terms atoms = atoms_of(Terms{call.now, path_.resolve(call.result)});
  for (std::size_t place = 0; place < size(); ++place) {
    const Term result = path_.resolve(result_at(place));
    if (is_outcome(result) && std::ranges::any_of(atoms, [&](Term atom) { return mentions(result, atom); }))
      return true;
  }
  return false;
}

/// How a case names a call that is left half done.
std::optional<std::size_t> Step::key_of(std::size_t call) {
  if (is_left_over(call)) return static_cast<std::size_t>(calls()[call].origin);
  return is_finishing(call) || is_of_chosen_child(call) ? std::optional(size() + calls()[call].function())
                                                        : std::nullopt;
}

std::optional<Terms> Step::sample_with(const std::vector<std::size_t>& places) {
  Terms sample = summary_.sample(path_);
  for (const std::size_t place : places) {
    std::size_t call = calls().size();
    while (call-- > 0 && key_of(call) != place) continue;
    if (call >= calls().size()) return std::nullopt;
    sample.insert(sample.end(), {calls()[call].now, path_.resolve(calls()[call].result)});
  }
  return sample;
}

bool Step::is_covered() {
  return std::ranges::any_of(summary_.cases, [&](const Summary::Case& one) {
    const auto sample = sample_with(one.key.calls);
    return sample && summary_.covers(path_, one, *sample);
  });
}

bool Step::add_sample() {
  Summary::Key key;
  for (std::size_t i = 0; i < calls().size(); ++i) {
    if (const auto place = key_of(i); place && std::ranges::count(key.calls, *place) == 0)
      key.calls.push_back(*place);
  }
  std::ranges::sort(key.calls);
  for (std::size_t place = 0; place < size(); ++place) {
    const Symbol function = call_at(place)->symbol;
    if (path_.context().is_view(function) || relations_.loops.is_after(function) ||
        std::ranges::count(key.calls, place) > 0)
      continue;
    const Term result = path_.resolve(calls()[own_[place]].result);
    add_forms(result, key.forms);
    if (result.is(Op::OfInt) && result->atoms == 0 && path_.context().is_test(call_at(place)->symbol))
      key.forms.push_back(result[0]->number);
  }
  has_changed = true;
  const Terms sample = *sample_with(key.calls);
  Terms gathered = accumulators(sample);
  std::erase_if(gathered, [&](Term list) { return !is_spelt_list(list) || !contains(sample, list); });
  trace(Detail::Lemmas, "sample ", sample);
  trace(Detail::Cases, "   at ", path_);
  return summary_.widen(
      path_, key, sample,
      {.is_rich = size() == 1, .gathered = gathered, .accumulators = accumulators(premise_.values)});
}

}  // namespace authcheck::checker::search
