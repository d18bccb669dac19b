#include "checker/search/clauses/induction.h"
#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"
#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

std::string shown(const Clause& clause) {
  Terms calls;
  for (const Clause::Literal& one : clause.calls) calls.push_back(equal(one.call, one.result));
  return search::shown(calls) + " with " + search::shown(clause.facts);
}

}  // namespace

/// Also looks into a call on a value that is spelt out, if the case denies that it ends.
bool Conjectures::simplify(Path& path) {
  for (const auto& [denied, value] : path.applications()) {
    if (denied->op < Op::Ends || !is_built(denied[0]) ||
        !path.first_time(path.theory().tuple(Terms{call_in(denied), path.theory().immediate(denied->id)})))
      continue;
    const Term call = call_in(denied);
    const Function& function = context_.function(call->symbol);
    Term body = context_.at(call, function.ends);
    path.note("ends", {call});
    if (denied.is(Op::Real)) path.note("really", {call}), body = body && context_.at(call, function.real);
    return path.push(body, false), true;
  }
  return relations_.loops.lists->leave_arrays(path) ||
         relations_.loops.lists->simplify(path, [](const Call&) { return false; });
}

/// Tries the calls in turn, for one whose step rules out the case, or all of it but one part.
bool Conjectures::unfolds_away(Path& path, int unfoldings) {
  constexpr std::int64_t kSteps = 6'000;
  const std::int64_t last = context_.steps + kSteps;
  const auto by_steps = [&](const auto& self, int left, std::size_t first) -> bool {
    if (refute_by_bits(path)) return true;
    for (std::size_t i = first; left > 0 && i < path.calls().size() && context_.steps < last; ++i) {
      const Call& call = path.calls()[i];
      if (!call.is_open || !call.ends || context_.function(call.function()).value.is_null()) continue;
      const auto unfold = [&] {
        return path.assume(
            path.theory().boolean(true), [&] { return self(self, left - 1, i + 1); },
            [&] { relations_.unfold(path, i, End::Near); });
      };
      if (path.attempt(unfold)) return true;
    }
    return false;
  };
  const auto deepen = [&] {
    for (int most = 1; most <= unfoldings; ++most) {
      if (by_steps(by_steps, most, 0)) return true;
    }
    return false;
  };
  return deepen();
}

/// Whether a clause that is proved denies the case.
bool Conjectures::recall(Path& path) {
  for (const Conjecture& known : all_) {
    if (!known.lemma) continue;
    for (const Fit& fit : fits(path, known.clause, 0, [](std::size_t, std::size_t) { return true; })) {
      if (contains(fit.values, Term()) ||
          !path.holds(substitute(known.formula, known.clause.variables, fit.values)))
        continue;
      return path.note(context_.use({Instance::Theorem{*known.lemma}, fit.values})), true;
    }
  }
  return false;
}

std::optional<Conjectures::Promise> Conjectures::conjecture(Path& path, bool keeps_calls) {
  const Clause whole = clause_of(path, relations_);
  if (whole.calls.empty() || whole.variables.empty()) return std::nullopt;
  Terms key{whole.formula(), path.theory().immediate(keeps_calls ? 1 : 0)};
  key[0] = box(ite(key[0], path.theory().integer(1), path.theory().integer(0)));
  const auto [entry, is_new] = essences_.try_emplace(path.theory().tuple(key));
  if (is_new)
    entry->second = trials_.essence(
        Clause{whole.variables, whole.variables, whole.calls, whole.facts, whole.starts}, keeps_calls);
  std::optional<Clause> clause = entry->second;
  if (clause) {
    for (Term& value : clause->values) value = substitute(value, whole.variables, whole.values);
  }
  if (!clause) return trace(Detail::Lemmas, "false: ", whole.formula()), std::nullopt;
  const Term formula = clause->formula();
  if (!path.holds(substitute(formula, clause->variables, clause->values)))
    return trace(Detail::Lemmas, "not the case: ", formula), std::nullopt;
  const auto known = std::ranges::find(all_, formula, &Conjecture::formula);
  return Promise{known != all_.end() ? &*known : &all_.emplace_back(Conjecture{*clause, formula}),
                 clause->values};
}

bool Conjectures::put_off(Path& path) {
  if (simplify(path)) return path.assume(path.theory().boolean(true), [&] { return put_off(path); });
  if (is_plain(path)) return true;
  for (const Promise& earlier : std::vector(promises_)) {
    const Conjecture& known = *earlier.conjecture;
    for (const Fit& fit : fits(path, known.clause, 0, [](std::size_t, std::size_t) { return true; })) {
      if (!contains(fit.values, Term()) &&
          path.holds(substitute(known.formula, known.clause.variables, fit.values)))
        return promises_.push_back({earlier.conjecture, fit.values}), true;
    }
  }
  const std::optional<Promise> promise = conjecture(path, keeps_calls_);
  if (promise)
    promises_.push_back(*promise), trace(Detail::Lemmas, "put off ", shown(promise->conjecture->clause));
  return promise.has_value();
}

bool Conjectures::prove_aside(Path& path) {
  // One that has all the calls of the clause above is likely to be that once more.
  const auto is_smaller = [&](const Clause& clause) {
    const auto count = [](const Clause& in, Symbol function) {
      return std::ranges::count(in.calls, function,
                                [](const Clause::Literal& one) { return one.call->symbol; });
    };
    return std::ranges::any_of(above_->calls, [&](const Clause::Literal& one) {
      return count(clause, one.call->symbol) < count(*above_, one.call->symbol);
    });
  };
  const auto prove_one = [&](bool keeps_calls) {
    const std::optional<Promise> promise = conjecture(path, keeps_calls);
    if (!promise || !is_smaller(promise->conjecture->clause) || !prove({promise->conjecture})) return false;
    return path.note(context_.use({Instance::Theorem{*promise->conjecture->lemma}, promise->values})), true;
  };
  return depth_ < deepest_ &&
         (path.attempt([&] { return prove_one(true); }) || path.attempt([&] { return prove_one(false); }));
}

/// Whether the case needs no new clause.
bool Conjectures::is_plain(Path& path) {
  const auto summarise = [&] {
    for (std::size_t i = 0; i < path.calls().size(); ++i) {
      if (path.calls()[i].is_open && path.calls()[i].ends) relations_.summarise(path, i);
    }
  };
  const auto by_summaries = [&] {
    return path.assume(
        path.theory().boolean(true), [] { return false; }, summarise);
  };
  return recall(path) || unfolds_away(path, 3) || path.attempt(by_summaries);
}

/// Two calls of one function that give one text may well have the same arguments.
std::optional<bool> Conjectures::identify(Path& path, const Path::Next& next) {
  const auto texts = [&](const Call& call) {
    Terms atoms = call.is_open && call.ends ? atoms_of(Terms{path.resolve(call.result)}) : Terms{};
    std::erase_if(atoms, [&](Term atom) { return atom->sort != Sort::String || mentions(call.now, atom); });
    return atoms;
  };
  const std::vector<Call> calls = path.calls();
  for (std::size_t i = 0; i < calls.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (calls[i].function() != calls[j].function() || texts(calls[i]).empty() ||
          texts(calls[i]) != texts(calls[j]) ||
          !path.first_time(path.theory().tuple(Terms{calls[i].term, calls[j].term})))
        continue;
      const Term same =
          equal(path.theory().tuple(calls[i].now->args), path.theory().tuple(calls[j].now->args));
      const auto by_lemma = [&] {
        for (Call& other : path.calls())
          other.is_explained = other.term != calls[i].term && other.term != calls[j].term;
        return is_lemma(path);
      };
      trace(Detail::Lemmas, "identify ", same);
      if (path.attempt([&] { return path.assume(!same, by_lemma); })) return path.assume(same, next);
    }
  }
  return std::nullopt;
}

bool Conjectures::is_lemma(Path& path) {
  if (simplify(path)) return path.assume(path.theory().boolean(true), [&] { return is_lemma(path); });
  return is_plain(path) || prove_aside(path);
}

std::optional<Uses> Conjectures::redeem() {
  Group group;
  for (const Promise& one : promises_) {
    if (std::ranges::count(group, one.conjecture) == 0) group.push_back(one.conjecture);
  }
  constexpr int kDeepest = 3;
  for (deepest_ = 1; !prove(group); ++deepest_) {
    if (deepest_ == kDeepest) return std::nullopt;
  }
  Uses uses;
  for (const auto& [conjecture, values] : promises_)
    uses.push_back(context_.use({Instance::Theorem{*conjecture->lemma}, values}));
  return uses;
}

/// Those that follow the honest value come first.
std::vector<Conjectures::Scheme> Conjectures::schemes(const Group& group) {
  std::vector<Scheme> all;
  for (const Conjecture* one : group) {
    for (const Clause::Literal& literal : one->clause.calls) {
      const Symbol function = literal.call->symbol;
      for (const End end : {End::Near, End::Far}) {
        const bool is_possible =
            end == End::Near ? context_.is_recursive(function) : relations_.loops.has_far_end(function);
        if (is_possible && std::ranges::count(all, Scheme{function, end}) == 0)
          all.push_back({function, end});
      }
    }
  }
  std::ranges::stable_sort(all, {}, [&](Scheme one) {
    return context_.is_nested(one.function)                                     ? 3
           : relations_.is_view(one.function)                                   ? 0
           : relations_.loops.has_far_end(one.function) && one.end == End::Near ? 2
                                                                                : 1;
  });
  return all;
}

bool Conjectures::prove(Group group) {
  const Override deeper(depth_, depth_ + 1);
  const auto is_proved = [](const Conjecture* one) { return one->lemma.has_value(); };
  std::erase_if(group, is_proved);
  bool has_more_room = group.empty();
  for (Conjecture* one : group)
    has_more_room =
        std::exchange(one->room, std::max(one->room, deepest_ - depth_)) < deepest_ - depth_ || has_more_room;
  if (!has_more_room) return false;
  std::set<Symbol> tried;
  for (const Scheme scheme : schemes(group)) {
    if (scheme.end == End::Far || !tried.contains(scheme.function)) prove(group, scheme, tried);
    std::erase_if(group, is_proved);
  }
  return group.empty();
}

/// A clause whose step fails is left out, and the others start again.
void Conjectures::prove(Group group, Scheme scheme, std::set<Symbol>& tried) {
  constexpr std::int64_t kSteps = 1'500'000;
  const Override indented(trace_depth, trace_depth + 1);
  std::erase_if(group, [&](const Conjecture* one) {
    return std::ranges::none_of(
        one->clause.calls, [&](const Clause::Literal& own) { return own.call->symbol == scheme.function; });
  });
  std::vector<Lemma> lemmas;
  while (lemmas.size() < group.size()) {
    const Clause& clause = group[lemmas.size()]->clause;
    trace(Detail::Lemmas, "CLAUSE by ", context_.function(scheme.function).name,
          scheme.end == End::Far ? " far: " : ": ", shown(clause));
    std::optional<Lemma> lemma;
    Induction step(*this, group, scheme);
    context_.within(kSteps / depth_ / depth_, [&] { return (lemma = step.prove(clause)).has_value(); });
    if (!lemma && scheme.end == End::Near && !context_.own_calls(scheme.function).empty())
      tried.merge(step.followers);
    trace(Detail::Lemmas, lemma ? "HOLDS" : "FAILS");
    if (lemma) {
      lemmas.push_back(std::move(*lemma));
    } else {
      group.erase(group.begin() + std::ssize(lemmas));
      lemmas.clear();
    }
  }
  if (group.empty()) return;
  std::size_t number = context_.kernel.propose(std::move(lemmas));
  for (Conjecture* one : group) one->lemma = number++;
}

}  // namespace authcheck::checker::search
