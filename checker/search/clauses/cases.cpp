// What settles a case without an induction of its own.
#include "checker/search/clauses/conjectures.h"
#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

/// Also looks into a call on a value that is spelt out, if the case denies that it ends.
bool Conjectures::simplify(Path& path) {
  for (const auto& [denied, value] : path.applications()) {
    if (denied->op < Op::Ends || denied.is(Op::Rank) || denied->args.empty() || !is_built(denied[0]) ||
        context_.function(denied->symbol).real.is_null() ||
        !path.first_time(path.theory().tuple(Terms{call_in(denied), path.theory().immediate(denied->id)})))
      continue;
    const Term call = call_in(denied);
    const Function& function = context_.function(call->symbol);
    Term body = context_.at(call, function.ends);
    path.note("ends", {call});
    if (denied.is(Op::Real)) path.note("really", {call}), body = body && context_.at(call, function.real);
    return path.push(body, false), true;
  }
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    if (path.calls()[i].is_open && path.calls()[i].ends && widths_.apply(path, i)) return true;
  }
  return relations_.loops.lists->leave_arrays(path) ||
         relations_.loops.lists->simplify(path, [](const Call&) { return false; });
}

/// Whether a step of a few of its calls rules out the case.
bool Conjectures::unfolds_away(Path& path) {
  constexpr int kUnfoldings = 3;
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
  for (int most = 1; most <= kUnfoldings; ++most) {
    if (by_steps(by_steps, most, 0)) return true;
  }
  return false;
}

/// Those at which the clause denies the case.
std::optional<Terms> Conjectures::values_in(Path& path, const Conjecture& known) {
  for (const Fit& fit : fits(path, known.clause, 0, [](std::size_t, std::size_t) { return true; })) {
    if (!contains(fit.values, Term()) &&
        path.holds(substitute(known.formula, known.clause.variables, fit.values)))
      return fit.values;
  }
  return std::nullopt;
}

bool Conjectures::recall(Path& path) {
  for (const Conjecture& known : all_) {
    if (const auto values = known.lemma ? values_in(path, known) : std::nullopt)
      return path.note(context_.use({Instance::Theorem{*known.lemma}, *values})), true;
  }
  return false;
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
  return recall(path) || unfolds_away(path) || path.attempt(by_summaries);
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

}  // namespace authcheck::checker::search
