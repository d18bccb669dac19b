// What a step tries when no call is ready and the hypothesis does not apply.
#include "checker/search/induction/step.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool has_joined_text(Term value) {
  return value.is(Op::Concat) || (!is_atom(value) && std::ranges::any_of(value->args, has_joined_text));
}

}  // namespace

/// Tries what loses least first.
bool Step::get_unstuck(Progress progress) {
  const auto again = [&] { return drive(progress); };
  trace(Detail::Cases, " stuck at ", path_);
  const std::optional<Succession> next = next_calls(progress);
  const auto feeds_next = [&](const Call& call) {
    const auto is_fed = [&](int other) {
      return other >= 0 && links_.feeds(number_of(call), static_cast<std::size_t>(other));
    };
    return next && std::ranges::any_of(next->calls, is_fed);
  };
  const auto is_helper = [&](const Call& call) {
    const bool is_loop = next && size() > 1 && relations_.loops.is_after(call.function());
    const bool gathers = !next && is_spelt_list(result_in(call)) && builds_on_what_is_given(number_of(call));
    // The length of a digest tells where it ends.
    const bool hashes = path_.context().hashes(call.function()) &&
                        has_joined_text(path_.resolve(call.result)) && call.generation > 0 &&
                        !relations_.loops.builds(call.function());
    return is_loop || gathers || hashes ||
           (is_foreign(call) && !call.is_explained && (is_alone(call) || feeds_next(call)));
  };
  if (const auto settled = with_summaries(is_helper, again)) return *settled;
  if (const auto settled = next && has_denial()
                               ? with_facts(
                                     &Relations::recall, [](const Call&) { return true; }, again)
                               : std::nullopt)
    return *settled;
  if (const auto settled = with_facts(
          &Relations::bound_doubling, [](const Call&) { return true; }, again))
    return *settled;
  if (const auto settled = next && next->keeps_links ? std::nullopt : get_past(again)) return *settled;
  const Terms atoms = next ? awaited(*next) : Terms{};
  if (const auto settled = atoms.empty() ? std::nullopt : with_helpful_summaries(atoms, progress))
    return *settled;
  if (next && next->keeps_links && widen_premise(*next)) return false;

  if (const auto settled = relate_twin_loops(again)) return *settled;
  if (const auto settled = relate_others(next, again)) return *settled;
  if (const auto settled =
          with_summaries([&](const Call& call) { return is_foreign(call) && !call.is_explained; }, again))
    return *settled;
  if (!next) return add_sample();
  if (refute_by_bits(path_)) return true;
  if (const auto settled =
          atoms.empty() || !next->keeps_values ? with_helpful_summaries({}, progress) : std::nullopt)
    return *settled;
  if (relation_.manner != Manner::Lenient && !next->keeps_values) {
    for (std::size_t place = 1; place < size(); ++place) {
      if (next->has_parted[place] || next->calls[place] < 0) relation_.parted.insert(call_at(place)->symbol);
    }
    trace(Detail::Lemmas, "cut ", path_);
    relation_.was_cut = true;
    return false;
  }
  return widen_premise(*next) ? false : add_sample();
}

/// What the calls of the premise that have not taken a step are waiting for.
Terms Step::awaited(const Succession& next) {
  Terms atoms;
  for (const std::size_t call : own_) {
    if (std::ranges::count(next.calls, call) > 0 && !relations_.is_view(calls()[call].function()))
      std::ranges::copy(atoms_of(calls()[call].now->args), std::back_inserter(atoms));
  }
  return atoms;
}

/// What is known of each function alone is kept only if it lets the hypothesis apply.
std::optional<bool> Step::with_helpful_summaries(const Terms& atoms, Progress progress) {
  const auto is_wanted = [&](const Call& call) {
    const auto is_given = [&](Term atom) {
      return mentions(path_.resolve(call.result), atom) && !mentions(call.now, atom);
    };
    return size() > 1 && (atoms.empty() || (call.generation > 0 && std::ranges::any_of(atoms, is_given)));
  };
  const std::size_t uses = path_.uses.size();
  const bool helps =
      with_summaries(is_wanted, [&] { return gets_on(progress, !atoms.empty()); }).value_or(false);
  path_.uses.resize(uses);
  for (const Call& call : calls()) {
    if (helps && !atoms.empty() && call.is_open && is_wanted(call))
      relation_.summarised.insert(call.function());
  }
  return helps ? with_summaries(is_wanted, [&] { return drive(progress); }) : std::nullopt;
}

/// A call may first have to get past a list of which a call of another function has something to say.
std::optional<bool> Step::get_past(const Path::Next& again) {
  for (std::size_t call = 0; call < calls().size(); ++call) {
    const Terms heads = is_left_over(call) ? links_.leading(calls()[call].now) : Terms{};
    const auto is_shared = [&](Term head) { return head->sort == Sort::Value && contains(heads, head); };
    for (std::size_t other = 0; other < calls().size() && !heads.empty(); ++other) {
      if (!is_pending(other) || !is_foreign(calls()[other]) ||
          std::ranges::none_of(links_.leading(calls()[other].now), is_shared))
        continue;
      if (const auto settled = relations_.relate(path_, {other, call}, End::Near, again)) return settled;
    }
  }
  return std::nullopt;
}

/// Seeks a lemma of their own for calls that the hypothesis is not about.
std::optional<bool> Step::relate_others(const std::optional<Succession>& next, const Path::Next& again) {
  std::vector<std::size_t> left_over;
  for (std::size_t i = 0; i < calls().size(); ++i) {
    if (is_left_over(i)) left_over.push_back(i);
  }
  const auto set_open = [&](bool is_open) {
    std::ranges::for_each(left_over, [&](std::size_t i) { calls()[i].is_open = is_open; });
  };
  for (std::size_t i = 0; i < calls().size(); ++i) {
    if (!is_pending(i) || relations_.is_view(calls()[i].function()) || key_of(i)) continue;
    if (next && next->calls[0] == static_cast<int>(i) && next->keeps_results) continue;
    if (calls()[i].origin > 0 && next) continue;
    // Once the leader has left, only such a lemma can say what comes of its last list.
    const bool walks = !next && walked_list(path_.context(), calls()[i].function());
    set_open(walks &&
             std::ranges::any_of(left_over, [&](std::size_t other) { return links_.feeds(i, other); }));
    const bool has_failed = !next && contains(calls()[i].now->args, path_.theory().immediate(0)) &&
                            is_outcome(path_.resolve(calls()[i].result));
    const bool is_new = (links_.group_of(i).size() > 1 || has_failed) &&
                        path_.first_time(named(about(Op::Rank, calls()[i].term)));
    const auto settled = is_new ? relations_.relate(path_, links_.group_of(i, end_of(i)), end_of(i),
                                                    [&] { return set_open(true), again(); })
                                : std::nullopt;
    set_open(true);
    if (settled) return settled;
  }
  return std::nullopt;
}

/// Two loops that start from one integer and take as many steps may well end on one. A step from their far
/// ends needs to know that.
std::optional<bool> Step::relate_twin_loops(const Path::Next& again) {
  const auto starts = [&](std::size_t call) {
    Terms found;
    const Term now = calls()[call].now;
    for (std::size_t i = 1; is_pending(call) && end_of(call) == End::Far && i < now->args.size(); ++i) {
      if (now[i].is(Op::OfInt) && now[i]->atoms != 0 && relations_.loops.changes(now->symbol, i))
        found.push_back(now[i]);
    }
    return found;
  };
  for (std::size_t i = 0; i < calls().size(); ++i) {
    for (std::size_t j = 0; j < i && !starts(i).empty(); ++j) {
      const auto is_shared = [&](Term start) { return contains(starts(j), start); };
      if (std::ranges::none_of(starts(i), is_shared) ||
          !path_.holds(equal(calls()[i].now[0], calls()[j].now[0])))
        continue;
      if (const auto settled = relations_.relate_aside(path_, {j, i}, again)) return settled;
    }
  }
  return std::nullopt;
}

/// Whether no call of another function takes its steps with it.
bool Step::is_alone(const Call& call) {
  return std::ranges::all_of(
             links_.group_of(number_of(call)),
             [&](std::size_t other) { return calls()[other].function() == call.function(); }) ||
         path_.resolve(call.result).is(Op::OfInt);
}

/// Whether it is of a function that the premise does not have.
bool Step::is_foreign(const Call& call) {
  for (std::size_t place = 0; place < size(); ++place) {
    if (call_at(place)->symbol == call.function()) return false;
  }
  return true;
}

/// Whether each case that the calls which are ready lead to has a hypothesis, or keeps its links.
bool Step::gets_on(Progress progress, bool was_stalled) {
  const auto next = next_calls(progress);
  if (!next || ((was_stalled ? next->keeps_values : next->keeps_links) && awaited(*next).empty()))
    return true;
  auto call = ready_call(true);
  if (!call) call = ready_call(false);
  if (!call) return false;
  return path_.assume(
      path_.theory().boolean(true), [&] { return gets_on(progress, was_stalled); },
      [&] { relations_.unfold(path_, *call, end_of(*call)); });
}

}  // namespace authcheck::checker::search
