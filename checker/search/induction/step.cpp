// The inductive step of a relation, which is taken again until it changes nothing.
#include "checker/search/certify/debug.h"  // DEBUG
#include "checker/search/induction/relations.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Whether the term starts with a constructor or a constant where the pattern has a variable.
bool has_new_head(Term pattern, Term term) {
  if (pattern.is(Op::Append) || pattern.is(Op::Concat)) pattern = pattern[0];
  if (!pattern.is(Op::Variable)) {
    return is_built(pattern) && pattern.head() == term.head() &&
           !std::ranges::equal(pattern->args, term->args, [](Term a, Term b) { return !has_new_head(a, b); });
  }
  if (term.is(Op::OfString) || term.is(Op::Concat)) return has_new_head(pattern, term[0]);
  if (is_tuple(term))
    return std::ranges::any_of(term->args, [&](Term part) { return has_new_head(pattern, part); });
  return term.is(Op::Block) || term->atoms == 0;
}

class Step {
 public:
  Step(Relations& relations, Relation& relation)
      : relations_(relations),
        relation_(relation),
        summary_(relation.summary),
        premise_(summary_.premise),
        path_(relations.context),
        links_(path_, relations.loops, relations.is_view) {
    path_.introduce = [this](std::size_t call) { relations_.introduce(path_, call); };
  }

  /// Answers false if it gives up, or has found a wider premise.
  bool take() {
    return path_.assume(all_of(path_.theory(), premise_.facts), [&] {
      for (std::size_t place = 0; place < size(); ++place) {
        Terms args = call_at(place)->args;
        for (Term& argument : args) argument = path_.value(argument);
        if (contains(args, Term())) return false;
        own_.resize(size());
        own_[place] = path_.call_of(make(call_at(place).head(), args));
        path_.calls()[own_[place]].origin = static_cast<int>(place);
      }
      return unfold(own_[0], {});
    });
  }

  [[nodiscard]] const Uses& uses() const { return path_.uses; }
  bool has_changed = false;
  std::optional<Pattern> wider;

 private:
  /// What has happened on the way to a case.
  struct Progress {
    bool has_hypothesis = false;
    std::uint32_t far = 0;  ///< The places of the loops that are followed from their far ends.
  };

  [[nodiscard]] std::size_t size() const { return premise_.values.size() / 2; }
  [[nodiscard]] Term call_at(std::size_t place) const { return premise_.values[2 * place]; }
  [[nodiscard]] Term result_at(std::size_t place) const { return premise_.values[2 * place + 1]; }
  std::vector<Call>& calls() { return path_.calls(); }
  bool is_pending(std::size_t call) {
    return calls()[call].is_open && calls()[call].ends && !calls()[call].is_explained;
  }
  bool is_successor(std::size_t call) {
    return calls()[call].origin == 0 && calls()[call].generation > 0 && !calls()[call].is_explained &&
           !calls()[call].is_merged;
  }

  /// A loop is followed from the end of which more has become known.
  End end_of(std::size_t call, Progress progress) {
    const int place = calls()[call].origin;
    if (place <= 0) return place == 0 ? relation_.end : End::Near;
    if (calls()[call].generation > 0) return (progress.far >> place & 1U) != 0 ? End::Far : End::Near;
    if (!relations_.loops.is_after(calls()[call].function())) return End::Near;
    return is_touched_at_result(call) || !is_touched_at_argument(call) ? End::Far : End::Near;
  }

  bool is_touched_at_argument(std::size_t number) {
    const Call& call = calls()[number];
    const Term pattern = call_at(static_cast<std::size_t>(call.origin));
    for (std::size_t i = 0; i < pattern->args.size(); ++i) {
      if (relations_.loops.changes(call.function(), i) && pattern[i]->sort != Sort::Int &&
          has_new_head(pattern[i], call.now[i]))
        return true;
    }
    return false;
  }

  bool is_touched_at_result(std::size_t number) {
    const Term pattern = result_at(static_cast<std::size_t>(calls()[number].origin));
    return has_new_head(pattern, path_.resolve(calls()[number].result)) ||
           std::ranges::any_of(atoms_of({&pattern, 1}), [&](Term variable) {
             const Term now = path_.resolve(variable);
             return variable->sort == Sort::String && is_atom(now) && path_.meaning(now) != now;
           });
  }

  /// Whether it counts with an integer with which the leader does.
  bool shares_counter(std::size_t place) {
    const Terms leaders = links_.leading(call_at(0));
    return std::ranges::any_of(links_.leading(call_at(place)),
                               [&](Term atom) { return atom->sort == Sort::Int && contains(leaders, atom); });
  }

  bool unfold(std::size_t call, Progress progress) {
    const End end = end_of(call, progress);
    if (end == End::Far && calls()[call].origin > 0) progress.far |= 1U << calls()[call].origin;
    const auto prepare = [&] { relations_.unfold(path_, call, end, calls()[call].origin == 0); };
    return path_.assume(
        path_.theory().boolean(true), [&] { return drive(progress); }, prepare);
  }

  std::optional<std::size_t> ready_call(Progress progress, bool of_premise) {
    constexpr int kMostGenerations = 5;
    for (std::size_t i = 0; i < calls().size(); ++i) {
      const bool is_own = calls()[i].origin >= 0 && calls()[i].generation == 0;
      if (!is_pending(i) || is_own != of_premise || calls()[i].generation > kMostGenerations) continue;
      if (is_own && (is_touched_at_argument(i) || is_touched_at_result(i) ||
                     shares_counter(static_cast<std::size_t>(calls()[i].origin))))
        return i;
      const auto course = relations_.probe(path_, i, end_of(i, progress));
      if (course && (is_successor(i) ? course->recurring == 0 : course->is_decided())) return i;
    }
    return std::nullopt;
  }

  bool drive(Progress progress) {
    path_.set_parent(-1);
    for (std::size_t i = 0; i < calls().size(); ++i) {
      std::vector<std::size_t> found{i};
      const auto values = is_successor(i) ? Relations::fit(path_, premise_, found) : std::nullopt;
      if (!values) continue;
      progress.has_hypothesis = true;
      return relations_.apply(path_, summary_, found, *values, [&] { return drive(progress); });
    }
    if (const auto call = ready_call(progress, true)) return unfold(*call, progress);
    if (is_covered()) return true;
    if (const auto call = ready_call(progress, false)) return unfold(*call, progress);
    return get_unstuck(progress);
  }

  bool get_unstuck(Progress progress) {
    Succession best;
    for (std::size_t i = 0; i < calls().size(); ++i) {
      Succession one = is_successor(i) && is_pending(i) ? succession(path_, premise_, i) : Succession{};
      if (std::pair(one.keeps_all && one.score > 0, one.score) >
          std::pair(best.keeps_all && best.score > 0, best.score))
        best = std::move(one);
    }
    const bool is_stuck = best.score > 0 && (best.keeps_all || !progress.has_hypothesis);
    const auto again = [&] { return drive(progress); };
    bool has_learnt = false;
    const auto learn = [&] {
      for (std::size_t i = 0; i < calls().size(); ++i) {
        const bool is_wanted = is_stuck ? size() > 1 || calls()[i].origin < 0
                                        : calls()[i].origin < 0 && !calls()[i].is_explained;
        if (calls()[i].is_open && calls()[i].ends && is_wanted && !relations_.is_view(calls()[i].function()))
          has_learnt = relations_.summarise(path_, i) || has_learnt;
      }
    };
    return path_.assume(
        path_.theory().boolean(true),
        [&] { return has_learnt ? again() : generalise(progress, is_stuck ? &best : nullptr); }, learn);
  }

  bool generalise(Progress progress, const Succession* next) {
    if (next != nullptr && next->keeps_all && widen_premise(*next)) return false;
    for (std::size_t i = 0; i < calls().size(); ++i) {
      if (!is_pending(i) || relations_.is_view(calls()[i].function()) || is_left_over(i) ||
          (is_successor(i) && !progress.has_hypothesis))
        continue;
      if (calls()[i].origin > 0 && (next != nullptr || calls()[i].generation == 0)) continue;
      if (links_.group_of(i).size() == 1 || !path_.first_time(named(about(Op::Rank, calls()[i].term))))
        continue;
      if (const auto settled = relations_.relate(path_, i, End::Near, [&] { return drive(progress); }))
        return *settled;
    }
    if (next != nullptr && refute_by_bits(path_)) return true;
    if (next != nullptr && !next->keeps_all && widen_premise(*next)) return false;
    return add_sample();
  }

  bool widen_premise(const Succession& next) {
    Pattern kept = premise_;
    kept.values.clear();
    Terms sample;
    for (std::size_t place = 0; place < size(); ++place) {
      if (next.calls[place] < 0) continue;
      const Call& call = calls()[static_cast<std::size_t>(next.calls[place])];
      kept.values.insert(kept.values.end(), {call_at(place), result_at(place)});
      sample.insert(sample.end(), {call.now, path_.resolve(call.result)});
    }
    Pattern made = widened(&kept, path_, sample, {.differences_but = Terms{}});
    if (!match(path_, made, sample))
      return TRACE("widening does not fit " + show(made.values) + " <- " + show(sample)), false;
    TRACE("widen by " + show(sample));
    wider = std::move(made);
    return true;
  }

  /// Whether the call goes on with what another of the premise gives.
  bool is_downstream(std::size_t place) {
    Terms heads = links_.leading(call_at(place));
    // A loop over a string may keep that fixed, and move an offset.
    for (const Term argument : call_at(place)->args) {
      if (argument.is(Op::OfString)) collect_atoms(argument, heads);
    }
    for (std::size_t other = 0; other < size() && !relations_.is_view(call_at(place)->symbol); ++other) {
      const auto is_given = [&](Term head) {
        return mentions(result_at(other), head) && !mentions(call_at(other), head);
      };
      if (other != place && !relations_.is_view(call_at(other)->symbol) &&
          std::ranges::any_of(heads, is_given))
        return true;
    }
    return false;
  }

  /// Such a call may be left half done. The summary then says where it has got to.
  bool is_left_over(std::size_t call) {
    return is_pending(call) && calls()[call].origin > 0 &&
           is_downstream(static_cast<std::size_t>(calls()[call].origin));
  }

  std::optional<Terms> sample_with(const std::vector<std::size_t>& places) {
    Terms sample = summary_.sample(path_);
    for (const std::size_t place : places) {
      std::size_t call = calls().size();
      while (call-- > 0 && (calls()[call].origin != static_cast<int>(place) || !is_pending(call))) continue;
      if (call >= calls().size()) return std::nullopt;
      sample.insert(sample.end(), {calls()[call].now, path_.resolve(calls()[call].result)});
    }
    return sample;
  }

  bool is_covered() {
    return std::ranges::any_of(summary_.cases, [&](const Summary::Case& one) {
      const auto sample = sample_with(one.key.calls);
      return sample && summary_.covers(path_, one, *sample);
    });
  }

  bool add_sample() {
    Summary::Key key;
    for (std::size_t i = 0; i < calls().size(); ++i) {
      const auto place = static_cast<std::size_t>(calls()[i].origin);
      if (is_left_over(i) && std::ranges::count(key.calls, place) == 0) key.calls.push_back(place);
    }
    std::ranges::sort(key.calls);
    for (std::size_t place = 0; place < size(); ++place) {
      if (relations_.is_view(call_at(place)->symbol) || std::ranges::count(key.calls, place) > 0) continue;
      const Term result = path_.resolve(calls()[own_[place]].result);
      add_forms(result, key.forms);
      if (result.is(Op::OfInt) && result->atoms == 0 && is_test(call_at(place)->symbol))
        key.forms.push_back(result[0]->number);
    }
    has_changed = true;
    const Terms sample = *sample_with(key.calls);
    TRACE("sample " + show(sample));
    return summary_.widen(path_, key, sample, {.is_rich = size() == 1});
  }

  /// Whether the function gives a Boolean, as far as its definition shows.
  bool is_test(Symbol function) {
    bool is_count = false;
    const auto visit = [&](const auto& self, Term part) -> void {
      if (part.is(Op::If)) return self(self, part[1]), self(self, part[2]);
      if (part.is(Op::OfInt) || part.is(Op::ToInt)) return self(self, part[0]);
      is_count = is_count || (!part.is(Op::Call) && !part.is(Op::Integer));
    };
    visit(visit, relations_.context.function(function).value);
    return !is_count;
  }

  Relations& relations_;
  Relation& relation_;
  Summary& summary_;
  const Pattern premise_;
  Path path_;
  Links links_;
  std::vector<std::size_t> own_;  ///< The calls of the premise.
};

}  // namespace

bool prove_by_induction(Relations& relations, Relation& relation) {
  constexpr int kMostPasses = 30;
  constexpr std::int64_t kMostSteps = 1'500'000;
  Context& context = relations.context;
  Summary& summary = relation.summary;
  const std::int64_t limit = context.limit();
  INDENT;
  TRACE(std::string(relation.end == End::Far ? "SEEK far " : "SEEK ") + show(summary.premise.facts));
  context.set_limit(std::min(limit, context.steps + kMostSteps));
  try {
    for (int passes = 0; passes < kMostPasses && !summary.lemma; ++passes) {
      Step step(relations, relation);
      const bool holds = step.take();
      if (step.wider) {
        summary = Summary(context, *step.wider, step.wider->variables);
        TRACE("premise " + show(summary.premise.facts));
      } else if (!holds) {
        break;
      } else if (!step.has_changed) {
        const Term leader = summary.premise.values[0];
        summary.propose(context.theory.boolean(true),
                        {relations.loops.is_after(leader->symbol) ? leader[0] : about(Op::Rank, leader)},
                        step.uses());
        TRACE("LEMMA " + std::to_string(*summary.lemma) + " after " + std::to_string(passes + 1) +
              " passes: " + show(summary.conclusion()));
      }
    }
  } catch (const Exhausted&) {
    TRACE("exhausted");
    if (context.steps > limit || context.steps <= context.limit()) throw;
  }
  context.set_limit(limit);
  if (!summary.lemma) TRACE("GIVE UP");
  return summary.lemma.has_value();
}

}  // namespace authcheck::checker::search
