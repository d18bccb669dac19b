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
        links_(path_, relations.loops, relations.is_view),
        ends_(links_.ends(premise_, relation.end)) {
    relations.attach(path_);
  }

  /// Answers false if it gives up, or has found a wider premise.
  bool take() {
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

  [[nodiscard]] const Uses& uses() const { return path_.uses; }
  bool has_changed = false;
  std::optional<Pattern> wider;

 private:
  /// What has happened on the way to a case.
  struct Progress {
    bool has_hypothesis = false;
  };

  [[nodiscard]] std::size_t size() const { return premise_.values.size() / 2; }
  [[nodiscard]] Term call_at(std::size_t place) const { return premise_.values[2 * place]; }
  [[nodiscard]] Term result_at(std::size_t place) const { return premise_.values[2 * place + 1]; }
  std::vector<Call>& calls() { return path_.calls(); }
  std::size_t number_of(const Call& call) { return static_cast<std::size_t>(&call - calls().data()); }
  /// Its result, inside any `Some`.
  Term result_in(const Call& call) {
    Term result = path_.resolve(call.result);
    while (is_outcome(result)) result = result[0];
    return result;
  }
  /// Such a fact is lost for good if one widening cannot see that it holds.
  [[nodiscard]] bool has_denial() const { return std::ranges::any_of(premise_.facts, is_denial); }
  bool is_pending(std::size_t call) {
    return calls()[call].is_open && calls()[call].ends && !calls()[call].is_explained &&
           path_.context().is_recursive(calls()[call].function());
  }
  bool is_successor(std::size_t call) {
    return calls()[call].origin == 0 && calls()[call].generation > 0 && !calls()[call].is_explained &&
           !calls()[call].is_merged;
  }

  End end_of(std::size_t call) {
    const int place = calls()[call].origin;
    return place < 0 ? End::Near : ends_[static_cast<std::size_t>(place)];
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

  /// Whether it counts with an integer with which the leader does. For a loop, any call will do that has
  /// taken a step.
  bool shares_counter(std::size_t place) {
    const bool is_loop = relations_.loops.is_after(call_at(place)->symbol);
    const Terms own = links_.leading(call_at(place));
    for (std::size_t other = 0; other < (is_loop ? size() : 1); ++other) {
      const auto is_shared = [&](Term atom) {
        return atom->sort == Sort::Int && contains(own, atom) &&
               (other == 0 || mentions(call_at(place)[0], atom));
      };
      if (!calls()[own_[other]].is_open && std::ranges::any_of(links_.leading(call_at(other)), is_shared))
        return true;
    }
    return false;
  }

  bool unfold(std::size_t call, Progress progress) {
    const End end = end_of(call);
    if (getenv("AC_CASES"))
      TRACE(" unfold " + std::to_string(calls()[call].generation) + " " + show(calls()[call].now) + "=" +
            show(path_.resolve(calls()[call].result)));
    const auto prepare = [&] { relations_.unfold(path_, call, end, calls()[call].origin == 0); };
    return path_.assume(
        path_.theory().boolean(true), [&] { return drive(progress); }, prepare);
  }

  /// Whether its input starts with what a call gives of which nothing is known yet.
  bool is_waiting(std::size_t number) {
    const Call& call = calls()[number];
    for (std::size_t other = 0; other < calls().size() && call.origin > 0; ++other) {
      if (other == number || !is_pending(other) || relations_.is_view(calls()[other].function())) continue;
      for (Term argument : call.now->args) {
        while (argument.is(Op::OfString) || argument.is(Op::Concat) || argument.is(Op::Append) ||
               is_outcome(argument))
          argument = argument[0];
        if (is_atom(argument) && argument->sort != Sort::Int &&
            mentions(path_.resolve(calls()[other].result), argument) &&
            !mentions(calls()[other].now, argument))
          return true;
      }
    }
    return false;
  }

  /// The front of such a result is what the call comes to last.
  bool builds_on_what_is_given(std::size_t call) {
    return is_left_over(call) && relations_.loops.builds(calls()[call].function());
  }

  /// Whether some of its input has been written on this path.
  bool is_spelt_out(std::size_t call) {
    return std::ranges::any_of(calls()[call].now->args, [](Term argument) {
      return argument.is(Op::OfString) && argument[0].is(Op::Concat);
    });
  }

  /// Whether the call has got as far as the leader has.
  bool is_level(std::size_t call) {
    if (calls()[call].origin <= 0 || calls()[call].generation == 0) return false;
    const std::optional<Succession> next = next_calls({});
    return next && (next->keeps_values || !awaited(*next).empty()) &&
           std::ranges::count(next->calls, call) > 0;
  }

  /// A call that is only known to go on may do so for ever. So after its first step it needs a reason in its
  /// input.
  bool may_go_on(std::size_t number) {
    const Call& call = calls()[number];
    if (is_successor(number) || is_level(number)) return false;
    if (relations_.loops.is_after(call.function()))
      return call.now[0].is(Op::Integer) || (call.generation < 2 && !is_left_over(number));
    if (relations_.loops.is_given_item(call.now) || is_spelt_out(number)) return true;
    return !is_left_over(number) && call.generation < (relations_.is_view(call.function()) ? 2 : 1);
  }

  std::optional<std::size_t> ready_call(bool of_premise) {
    constexpr int kMostGenerations = 5;
    for (std::size_t i = 0; i < calls().size(); ++i) {
      const bool is_own = calls()[i].origin >= 0 && calls()[i].generation == 0;
      if (!is_pending(i) || is_own != of_premise || calls()[i].generation > kMostGenerations) continue;
      if (is_own && (is_touched_at_argument(i) || (is_touched_at_result(i) && !builds_on_what_is_given(i)) ||
                     shares_counter(static_cast<std::size_t>(calls()[i].origin))))
        return i;
      if (is_waiting(i)) continue;
      const auto course = relations_.probe(path_, i, end_of(i));
      if (getenv("AC_CASES") && course)
        TRACE(fmt::format(" probe {} {}/{}", show(calls()[i].now), course->recurring, course->leaving));
      if (course && (course->recurring == 0 || (course->leaving == 0 && may_go_on(i)))) return i;
    }
    return std::nullopt;
  }

  bool drive(Progress progress) {
    path_.set_parent(-1);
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
    if (const auto call = ready_call(false)) return unfold(*call, progress);
    return get_unstuck(progress);
  }

  /// The best guess at the calls to which the hypothesis was meant to apply.
  std::optional<Succession> next_calls(Progress progress) {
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
  std::optional<bool> with_summaries(const std::function<bool(const Call&)>& is_wanted,
                                     const Path::Next& next) {
    return with_facts(&Relations::summarise, is_wanted, next);
  }
  std::optional<bool> with_facts(bool (Relations::*source)(Path&, std::size_t),
                                 const std::function<bool(const Call&)>& is_wanted, const Path::Next& next) {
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

  /// Tries what loses least first.
  bool get_unstuck(Progress progress) {
    const auto again = [&] { return drive(progress); };
    const std::optional<Succession> next = next_calls(progress);
    const auto feeds_next = [&](const Call& call) {
      const auto is_fed = [&](int other) {
        return other >= 0 && links_.feeds(number_of(call), static_cast<std::size_t>(other));
      };
      return next && std::ranges::any_of(next->calls, is_fed);
    };
    const auto is_helper = [&](const Call& call) {
      const bool is_loop = next && size() > 1 && relations_.loops.is_after(call.function());
      const bool gathers =
          !next && is_spelt_list(result_in(call)) && builds_on_what_is_given(number_of(call));
      return is_loop || gathers ||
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
        if (next->has_parted[place] || next->calls[place] < 0)
          relation_.parted.insert(call_at(place)->symbol);
      }
      TRACE("cut " + show(path_));
      relation_.was_cut = true;
      return false;
    }
    return widen_premise(*next) ? false : add_sample();
  }

  /// What the calls of the premise that have not taken a step are waiting for.
  Terms awaited(const Succession& next) {
    Terms atoms;
    for (const std::size_t call : own_) {
      if (std::ranges::count(next.calls, call) > 0 && !relations_.is_view(calls()[call].function()))
        std::ranges::copy(atoms_of(calls()[call].now->args), std::back_inserter(atoms));
    }
    return atoms;
  }

  /// What is known of each function alone is kept only if it lets the hypothesis apply.
  std::optional<bool> with_helpful_summaries(const Terms& atoms, Progress progress) {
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
  std::optional<bool> get_past(const Path::Next& again) {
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
  std::optional<bool> relate_others(const std::optional<Succession>& next, const Path::Next& again) {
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
      set_open(false);
      const bool is_new =
          links_.group_of(i).size() > 1 && path_.first_time(named(about(Op::Rank, calls()[i].term)));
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
  std::optional<bool> relate_twin_loops(const Path::Next& again) {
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
  bool is_alone(const Call& call) {
    return std::ranges::all_of(
               links_.group_of(number_of(call)),
               [&](std::size_t other) { return calls()[other].function() == call.function(); }) ||
           path_.resolve(call.result).is(Op::OfInt);
  }

  /// Whether it is of a function that the premise does not have.
  bool is_foreign(const Call& call) {
    for (std::size_t place = 0; place < size(); ++place) {
      if (call_at(place)->symbol == call.function()) return false;
    }
    return true;
  }

  /// Whether each case that the calls which are ready lead to has a hypothesis, or keeps its links.
  bool gets_on(Progress progress, bool was_stalled) {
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

  Terms accumulators(const Terms& values) {
    Terms found;
    for (const Term call : values) {
      for (std::size_t i = 0; call.is(Op::Call) && i < call->args.size(); ++i) {
        if (relations_.loops.accumulates(call->symbol, i)) found.push_back(path_.resolve(call[i]));
      }
    }
    return found;
  }

  bool widen_premise(const Succession& next) {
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
    if (!match(path_, made, sample))
      return TRACE("widening does not fit " + show(made.values) + " <- " + show(sample)), false;
    TRACE("widen by " + show(sample));
    wider = std::move(made);
    return true;
  }

  /// Whether the call goes on with what another of the premise gives.
  bool is_downstream(std::size_t place) {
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

  /// Whether the call is of another function, and makes a result of what a call of the premise has built up.
  bool is_finishing(std::size_t number) {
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

  /// How a case names a call that is left half done.
  std::optional<std::size_t> key_of(std::size_t call) {
    if (is_left_over(call)) return static_cast<std::size_t>(calls()[call].origin);
    return is_finishing(call) ? std::optional(size() + calls()[call].function()) : std::nullopt;
  }

  std::optional<Terms> sample_with(const std::vector<std::size_t>& places) {
    Terms sample = summary_.sample(path_);
    for (const std::size_t place : places) {
      std::size_t call = calls().size();
      while (call-- > 0 && key_of(call) != place) continue;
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
      if (const auto place = key_of(i); place && std::ranges::count(key.calls, *place) == 0)
        key.calls.push_back(*place);
    }
    std::ranges::sort(key.calls);
    for (std::size_t place = 0; place < size(); ++place) {
      const Symbol function = call_at(place)->symbol;
      if (relations_.is_view(function) || relations_.loops.is_after(function) ||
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
    TRACE("sample " + show(sample));
    if (getenv("AC_CASES")) TRACE("   at " + show(path_));
    return summary_.widen(
        path_, key, sample,
        {.is_rich = size() == 1, .gathered = gathered, .accumulators = accumulators(premise_.values)});
  }

  Relations& relations_;
  Relation& relation_;
  Summary& summary_;
  const Pattern premise_;
  Path path_;
  Links links_;
  const std::vector<End> ends_;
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
