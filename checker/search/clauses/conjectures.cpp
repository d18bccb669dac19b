#include "checker/search/clauses/induction.h"
#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

std::string shown(const Clause& clause) {
  Terms calls;
  for (const Clause::Literal& one : clause.calls) calls.push_back(equal(one.call, one.result));
  return search::shown(calls) + " with " + search::shown(clause.facts);
}

}  // namespace

std::optional<Conjectures::Promise> Conjectures::conjecture(Path& path, bool keeps_calls) {
  const Clause whole = clause_of(path, relations_);
  if (whole.calls.empty() || whole.variables.empty()) return std::nullopt;
  const auto [entry, is_new] = essences_.try_emplace({whole.formula()->id, keeps_calls});
  if (is_new)
    entry->second = trials_.essence(
        Clause{whole.variables, whole.variables, whole.calls, whole.facts, whole.starts}, keeps_calls);
  std::optional<Clause> clause = entry->second;
  if (!clause) return trace(Detail::Lemmas, "false: ", whole.formula()), std::nullopt;
  for (Term& value : clause->values) value = substitute(value, whole.variables, whole.values);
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
    if (const auto values = values_in(path, *earlier.conjecture))
      return promises_.push_back({earlier.conjecture, *values}), true;
  }
  const std::optional<Promise> promise = conjecture(path, keeps_calls_);
  if (promise) promises_.push_back(*promise);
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
  for (Conjecture* one : group) {
    if (one->room < deepest_ - depth_) one->room = deepest_ - depth_, has_more_room = true;
  }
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
    // Its followers would fare no better, unless it goes down only one of several honest values.
    const auto is_own = [&](const Clause::Literal& one) { return one.call->symbol == scheme.function; };
    if (!lemma && scheme.end == End::Near && !context_.own_calls(scheme.function).empty() &&
        std::ranges::count_if(clause.calls, is_own) == 1)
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
