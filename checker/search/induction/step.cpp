#include "checker/search/induction/step.h"

#include "checker/search/path/trace.h"
#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

bool Step::take() {
  return path_.assume(
      all_of(path_.theory(), premise_.facts),
      [&] {
        for (std::size_t place = 0; place < size(); ++place) {
          Terms args = call_at(place)->args;
          for (Term& argument : args) argument = path_.value(argument);
          if (contains(args, Term())) return false;
          own_.resize(size());
          own_[place] = path_.call_of(make(call_at(place).head(), args));
          path_.calls()[own_[place]].origin = static_cast<int>(place);
        }
        return unfold(own_[0], {});
      },
      [&] { path_.push_assumptions(); });
}

bool Step::unfold(std::size_t call, Progress progress) {
  const End end = end_of(call);
  trace(Detail::Cases, " unfold ", calls()[call].generation, " ", calls()[call].now, "=",
        path_.resolve(calls()[call].result));
  const auto prepare = [&] { relations_.unfold(path_, call, end, calls()[call].origin == 0); };
  return path_.assume(
      path_.theory().boolean(true), [&] { return drive(progress); }, prepare);
}

bool Step::drive(Progress progress) {
  path_.set_parent(-1);
  // The hypothesis is for the leader's own calls as they are.
  const auto is_kept = [&](const Call& call) {
    return call.origin == 0 && (relation_.end == End::Near || relations_.loops.is_after(call.function()) ||
                                !is_a(kCons, call.now[*relations_.loops.lists->list_of(call.function())]));
  };
  if (relations_.loops.lists != nullptr && relations_.loops.lists->simplify(path_, is_kept))
    return path_.assume(path_.theory().boolean(true), [&] { return drive(progress); });
  const auto is_needed = [&](const Call& call) {
    return call.generation > 0 && !call.is_summarised && relation_.summarised.contains(call.function());
  };
  if (std::ranges::any_of(calls(), is_needed)) {
    if (const auto settled = with_summaries(is_needed, [&] { return drive(progress); })) return *settled;
  }
  for (std::size_t i = 0; i < calls().size(); ++i) {
    std::vector<std::size_t> found{i};
    const auto values = is_successor(i) ? Relations::fit(path_, premise_, found) : std::nullopt;
    if (!values) continue;
    progress.has_hypothesis = true;
    return relations_.apply(path_, summary_, found, *values, [&] { return drive(progress); });
  }
  if (!relations_.is_view(call_at(0)->symbol)) {
    if (const auto settled = relations_.identify(path_, [&] { return drive(progress); })) return *settled;
  }
  if (const auto call = ready_call(true)) return unfold(*call, progress);
  if (is_covered()) return true;
  if (const auto settled = relate_children([&] { return drive(progress); })) return *settled;
  if (const auto call = ready_call(false)) return unfold(*call, progress);
  return get_unstuck(progress);
}

/// The best guess at the calls to which the hypothesis was meant to apply.
std::optional<Succession> Step::next_calls(Progress progress) {
  const auto rank = [](const Succession& one) {
    return std::tuple(one.keeps_links && one.keeps_results, one.keeps_links, one.score);
  };
  std::optional<Succession> best;
  for (std::size_t i = 0; i < calls().size(); ++i) {
    if (!is_successor(i) || !is_pending(i)) continue;
    Succession one = links_.succession(premise_, i);
    if (!best || rank(one) > rank(*best)) best = std::move(one);
  }
  return best && (!progress.has_hypothesis || std::get<0>(rank(*best))) ? best : std::nullopt;
}

/// Goes on with what holds of any call of the functions that are wanted. Nothing if that is nothing new.
std::optional<bool> Step::with_summaries(const std::function<bool(const Call&)>& is_wanted,
                                         const Path::Next& next) {
  return with_facts(&Relations::summarise, is_wanted, next);
}

std::optional<bool> Step::with_facts(bool (Relations::*source)(Path&, std::size_t),
                                     const std::function<bool(const Call&)>& is_wanted,
                                     const Path::Next& next) {
  bool has_learnt = false;
  const auto learn = [&] {
    for (std::size_t i = 0; i < calls().size(); ++i) {
      if (calls()[i].is_open && calls()[i].ends && !relations_.is_view(calls()[i].function()) &&
          is_wanted(calls()[i]))
        has_learnt = (relations_.*source)(path_, i) || has_learnt;
    }
  };
  const bool is_settled = path_.assume(
      path_.theory().boolean(true), [&] { return has_learnt && next(); }, learn);
  return has_learnt || is_settled ? std::optional(is_settled) : std::nullopt;
}

bool prove_by_induction(Relations& relations, Relation& relation) {
  constexpr int kMostPasses = 30;
  constexpr std::int64_t kMostSteps = 1'500'000;
  Context& context = relations.context;
  Summary& summary = relation.summary;
  const std::int64_t limit = context.limit();
  const Override indented(trace_depth, trace_depth + 1);
  trace(Detail::Lemmas, relation.end == End::Far ? "SEEK far " : "SEEK ", summary.premise.facts);
  context.set_limit(std::min(limit, context.steps + kMostSteps));
  try {
    for (int passes = 0; passes < kMostPasses && !summary.lemma; ++passes) {
      Step step(relations, relation);
      const bool holds = step.take();
      if (step.wider) {
        summary = Summary(context, *step.wider, step.wider->variables);
        trace(Detail::Lemmas, "premise ", summary.premise.facts);
      } else if (!holds) {
        break;
      } else if (!step.has_changed) {
        const Term leader = summary.premise.values[0];
        summary.propose(context.theory.boolean(true),
                        {relations.loops.is_after(leader->symbol) ? leader[0]
                         : relation.end == End::Far
                             ? make(Op::Count, {leader[*relations.loops.lists->list_of(leader->symbol)]})
                             : about(Op::Rank, leader)},
                        step.uses());
        trace(Detail::Lemmas, "LEMMA ", *summary.lemma, " after ", passes + 1,
              " passes: ", summary.conclusion());
      }
    }
  } catch (const Exhausted&) {
    trace(Detail::Lemmas, "exhausted");
    if (context.steps > limit || context.steps <= context.limit()) throw;
  }
  context.set_limit(limit);
  if (!summary.lemma) trace(Detail::Lemmas, "GIVE UP");
  return summary.lemma.has_value();
}

}  // namespace authcheck::checker::search
