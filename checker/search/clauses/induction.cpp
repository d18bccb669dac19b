#include "checker/search/clauses/induction.h"

#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

/// So many calls are unfolded on the off chance.
constexpr int kGuesses = 1;
constexpr int kLastGeneration = 4;

/// Of several calls of the function, the one whose argument most others go down.
std::size_t Conjectures::Induction::leader_of(const Clause& clause) const {
  const auto followers = [&](const Clause::Literal& own) {
    return own.call->symbol != scheme_.function
               ? -1
               : std::ranges::count_if(clause.calls, [&](const Clause::Literal& other) {
                   for (std::size_t i = 0; i < other.call->args.size(); ++i) {
                     if (contains(own.call->args, other.call[i]) &&
                         descends(all_.context_, other.call->symbol, i))
                       return true;
                   }
                   return false;
                 });
  };
  return static_cast<std::size_t>(std::ranges::max_element(clause.calls, {}, followers) -
                                  clause.calls.begin());
}

/// A law may replace a call on a list, and says nothing of the new one's rank.
Term Conjectures::Induction::measure(Term call) const {
  const std::optional<std::size_t> list = walked_list(all_.context_, call->symbol);
  return list ? make(Op::Count, {call[*list]}) : about(Op::Rank, call);
}

bool Conjectures::Induction::is_smaller(std::size_t call) {
  const std::size_t leader = own_[leader_of(*clause_)];
  if (const Term own = measure(path_.calls()[call].now); !own.is(Op::Rank))
    return call != leader && path_.holds(0 <= own && own < measure(clause_->calls[leader_of(*clause_)].call));
  int above = path_.calls()[call].parent;
  for (; above >= 0 && path_.calls()[static_cast<std::size_t>(above)].is_unfolded;
       above = path_.calls()[static_cast<std::size_t>(above)].parent) {
    if (static_cast<std::size_t>(above) == leader) return true;
  }
  return false;
}

std::optional<Lemma> Conjectures::Induction::prove(const Clause& clause) {
  clause_ = &clause;
  const Override above(all_.above_, &clause);
  const std::size_t leader = leader_of(clause);
  const auto start = [&] {
    own_.clear(), first_.clear();
    for (const Clause::Literal& one : clause.calls) {
      Terms args = one.call->args;
      for (Term& argument : args) argument = path_.value(argument);
      if (contains(args, Term())) return false;
      own_.push_back(path_.call_of(make(one.call.head(), args)));
      args.push_back(path_.resolve(path_.calls()[own_.back()].result));
      first_.push_back(args);
    }
    path_.calls()[own_[leader]].origin = 0;
    return path_.assume(
        path_.theory().boolean(true), [&] { return drive(kGuesses); },
        [&] { relations_.unfold(path_, own_[leader], scheme_.end, true); });
  };
  if (!path_.assume(clause.formula(), start, [&] { path_.push_assumptions(); })) return std::nullopt;
  return Lemma{clause.variables,
               !clause.formula(),
               {measure(clause.calls[leader].call)},
               all_.context_.instances(path_.uses)};
}

bool Conjectures::Induction::unfold(std::size_t call, int guesses) {
  const Call one = path_.calls()[call];
  const std::optional<std::size_t> list = relations_.loops.lists->list_of(one.function());
  const End end = list && one.generation == 0 && is_atom(one.now[*list]) ? scheme_.end : End::Near;
  trace(Detail::Cases, " unfold ", path_.calls()[call].now);
  return path_.assume(
      path_.theory().boolean(true), [&] { return drive(guesses); },
      [&] { relations_.unfold(path_, call, end, true); });
}

bool Conjectures::Induction::drive(int guesses) {
  const Term yes = path_.theory().boolean(true);
  const auto again = [&] { return drive(guesses); };
  path_.set_parent(-1);
  if (all_.simplify(path_)) return path_.assume(yes, again);
  if (const auto call = ready_call(0))
    return followers.insert(path_.calls()[*call].function()), unfold(*call, guesses);
  if (const auto settled = use_hypothesis(0, again)) return *settled;
  if (const auto call = ready_call(kLastGeneration)) return unfold(*call, guesses);
  if (all_.is_plain(path_)) return true;
  trace(Detail::Lemmas, "stuck ", path_);
  if (const auto settled = all_.identify(path_, again)) return *settled;
  if (const auto settled = use_hypothesis(2, again)) return *settled;
  if (all_.prove_aside(path_)) return true;
  for (std::size_t i = 0; guesses > 0 && i < path_.calls().size(); ++i) {
    const Call& call = path_.calls()[i];
    if (call.is_open && call.ends && !call.is_explained && all_.context_.function(call.function()).value)
      return unfold(i, guesses - 1);
  }
  return false;
}

/// One that nearly fits is a reason to ask whether its gaps can be open. That is then a case of its own.
std::optional<bool> Conjectures::Induction::use_hypothesis(std::size_t most_gaps, const Path::Next& next) {
  Theory& theory = path_.theory();
  for (std::size_t member = 0; member < group_.size(); ++member) {
    const Clause& clause = group_[member]->clause;
    const auto may_take = [&, leader = leader_of(clause)](std::size_t place, std::size_t call) {
      if (call == Fit::kMissing)
        return place != leader && relations_.is_view(clause.calls[place].call->symbol);
      const Call one = path_.calls()[call];
      const bool has_gone_on = one.generation == 0 && one.is_unfolded && !relations_.is_view(one.function());
      return !has_gone_on &&
             (most_gaps == 0 || (one.is_open && (!one.is_explained || one.generation == 0))) &&
             (place != leader || is_smaller(call));
    };
    std::vector<Fit> all = fits(path_, clause, most_gaps, may_take);
    std::ranges::stable_sort(all, {}, [](const Fit& one) { return one.gaps.size(); });
    for (Fit& fit : all) {
      Terms mark{theory.immediate(member), theory.immediate(fit.gaps.size())};
      for (const std::size_t call : fit.calls) mark.push_back(theory.immediate(call));
      if (!path_.first_time(named(theory.tuple(mark)))) continue;
      const auto explain = [&] {
        for (const std::size_t call : fit.calls) {
          if (call != Fit::kMissing) path_.calls()[call].is_explained = true;
        }
      };
      const Term is_exact = all_of(theory, fit.gaps);
      if (!is_exact.is_true()) {
        trace(Detail::Lemmas, "gaps ", fit.gaps);
        const auto is_lemma = [&] { return explain(), all_.is_lemma(path_); };
        if (path_.attempt([&] { return path_.assume(!is_exact, is_lemma); }))
          return path_.assume(is_exact, next);
        continue;
      }
      for (std::size_t i = 0; i < fit.values.size(); ++i) {
        if (fit.values[i].is_null()) fit.values[i] = clause.variables[i];
      }
      const Term instance = substitute(group_[member]->formula, clause.variables, fit.values);
      bool is_idle = false;
      path_.attempt([&] { return is_idle = path_.holds(!instance), false; });
      if (is_idle) continue;
      trace(Detail::Cases, " hypothesis ", member, " at ", fit.values);
      path_.note(all_.context_.use({Instance::Hypothesis{member}, fit.values}));
      return path_.assume(!instance, next, explain);
    }
  }
  return std::nullopt;
}

/// Whether the step has told something of what the call works on, or of what it gives.
bool Conjectures::Induction::is_touched(std::size_t place) {
  const Symbol function = clause_->calls[place].call->symbol;
  const auto is_counted_down = [&](Term atom) {
    for (std::size_t other = 0; other < own_.size(); ++other) {
      const Call& call = path_.calls()[own_[other]];
      for (std::size_t i = 0; call.is_unfolded && i < call.now->args.size(); ++i) {
        if (relations_.loops.changes(call.function(), i) && mentions(first_[other][i], atom)) return true;
      }
    }
    return false;
  };
  const auto is_refined = [&](Term atom) {
    const Term now = path_.resolve(atom);
    return atom->sort == Sort::Int ? is_counted_down(atom)
                                   : !is_atom(now) || (atom.is(Op::Variable) && path_.meaning(now) != now);
  };
  for (std::size_t i = 0; i < first_[place].size(); ++i) {
    const bool is_result = i + 1 == first_[place].size();
    if (!is_result && (!relations_.loops.changes(function, i) || relations_.loops.accumulates(function, i)))
      continue;
    Terms atoms = atoms_of({&first_[place][i], 1});
    if (is_result) std::erase_if(atoms, [](Term atom) { return atom->sort != Sort::String; });
    if (!is_result && first_[place][i].is(Op::Append)) atoms.resize(std::min<std::size_t>(atoms.size(), 1));
    if (std::ranges::any_of(atoms, is_refined)) return true;
  }
  return false;
}

std::optional<std::size_t> Conjectures::Induction::ready_call(int last_generation) {
  const auto is_open = [&](std::size_t number) {
    const Call& call = path_.calls()[number];
    return call.is_open && call.ends && all_.context_.is_recursive(call.function()) &&
           call.generation <= last_generation;
  };
  for (std::size_t place = 0; place < own_.size(); ++place) {
    if (is_open(own_[place]) && is_touched(place)) return own_[place];
  }
  for (std::size_t i = 0; i < path_.calls().size(); ++i) {
    const auto course = is_open(i) ? relations_.probe(path_, i, End::Near) : std::nullopt;
    const Call& call = path_.calls()[i];
    if (course && (course->recurring == 0 || (course->leaving == 0 && !call.is_explained &&
                                              (is_given(all_.context_, call.now) || call.generation == 0))))
      return i;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::search
