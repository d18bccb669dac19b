#include "checker/search/hints/unfolder.h"

#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Goal;

namespace {

constexpr int kLastGeneration = 4;
constexpr int kLastGenerationToSplit = 2;

/// A term for `Path::first_time`.
Term mark(Theory& theory, const std::string& what, Terms values) {
  values.push_back(box(theory.text(what)));
  return theory.tuple(values);
}

/// Whether the formula has this operator on a call of the function.
bool speaks_of(Args formulas, Op op, Symbol function) {
  bool found = false;
  walk(formulas, [&](Term part) { found = found || (part.is(op) && part->symbol == function); });
  return found;
}

/// As `Path::holds`, with one step of each new call in the premise that is given a constant, as in `sorted
/// []`.
bool meets(Path& path, Term premise) {
  Context& context = path.context();
  Term claim = premise;
  return path.attempt([&] {
    walk({&premise, 1}, [&](Term part) {
      if (!part.is(Op::Call) || std::ranges::count(path.calls(), part, &Call::now) > 0) return;
      const Term value = context.function(part->symbol).value;
      if (value.is_null() || !context.is_recursive(part->symbol) ||
          std::ranges::none_of(part->args, [](Term one) { return one.is(Op::OfInt) && one->atoms == 0; }))
        return;
      path.note("returns", {part});
      claim = about(Op::Ends, part) && implies(equal(part, context.at(part, value)), claim);
    });
    return path.holds(claim);
  });
}

}  // namespace

std::optional<std::vector<Instance>> Unfolder::prove(const Goal& goal, std::int64_t steps) try {
  const Override failure(contracts_.failure, {});
  failures_.clear();
  stuck = nullptr;
  context_.set_limit(context_.steps + steps);
  Path path(context_);
  path.measures_depth = true;
  path.advise = [&](Term question) { return summarise(path, question) || contracts_.advise(path, question); };
  const auto start = [&] { return follow(path, goal.steps()); };
  if (!path.assume(context_.theory.boolean(true), start, [&] { path.push_assumptions(); }))
    return std::nullopt;
  return context_.instances(path.uses);
} catch (const Exhausted&) {
  return std::nullopt;
} catch (const Malformed&) {
  return std::nullopt;
}

bool Unfolder::follow(Path& path, std::span<const Goal::Step> steps) {
  constexpr int kMostSplits = 8;
  if (std::ranges::all_of(steps, [](const Goal::Step& step) { return step.claim.empty(); })) return true;
  const Goal::Step& step = steps.front();
  path.set_parent(-1);
  if (!step.claim.empty()) {
    stuck = &step;
    if (!path.assume(!step.formula, [&] { return settle(path, kMostSplits); })) return false;
  }
  return path.assume(step.formula, [&] { return follow(path, steps.subspan(1)); });
}

/// Shows that a case is impossible.
bool Unfolder::settle(Path& path, int splits) {
  const Term yes = context_.theory.boolean(true);
  return saturate(path, [&] {
    std::vector<Move> moves = instances(path);
    for (std::size_t i = 0; i < path.calls().size(); ++i) {
      if (const auto move = unfolding(path, i)) moves.push_back(*move);
    }
    std::erase_if(moves,
                  [&](const Move& move) { return splits == 0 || move.generation > kLastGenerationToSplit; });
    std::ranges::stable_sort(moves, {}, &Move::generation);
    const Move* best = moves.empty() ? nullptr : moves.data();
    bool closes = false;
    for (const Move& move : moves) {
      int open = 0;
      bool closes_one = false;
      const auto in_case = [&] {
        const bool is_closed = saturate(path, [] { return false; });
        closes_one = closes_one || is_closed;
        return is_closed || ++open < 3;
      };
      if (path.attempt([&] { return path.assume(yes, in_case, move.make) && open == 0; })) return true;
      if (closes_one && !std::exchange(closes, true)) best = &move;
    }
    if (best == nullptr) trace(Detail::Lemmas, "HINT STUCK ", path);
    if (best == nullptr) return false;
    return path.assume(
        yes, [&] { return settle(path, splits - 1); }, best->make);
  });
}

/// Takes each step that adds no case, and each instance that adds no call. It starts to look at the call
/// `first`.
bool Unfolder::saturate(Path& path, const Path::Next& next, std::size_t first) {
  const Term yes = context_.theory.boolean(true);
  const auto again = [&] { return saturate(path, next, first); };
  path.set_parent(-1);
  if (summarise(path)) return path.assume(yes, again);
  const std::size_t calls = path.calls().size();
  for (std::size_t tried = 0; tried < calls; ++tried, ++first) {
    const auto move = unfolding(path, first %= calls);
    int cases = 0;
    if (move) try_out(path, *move, [&] { return ++cases < 2; });
    if (move && cases < 2) return path.assume(yes, again, move->make);
  }
  if (answer_denials(path)) return path.assume(yes, again);
  if (const Term same = equal_calls(path)) return path.assume(same, again);
  for (const Move& move : instances(path)) {
    bool adds_calls = false;
    try_out(path, move, [&] { return !(adds_calls = path.calls().size() > calls); });
    if (!adds_calls) return path.assume(yes, again, move.make);
  }
  return next();
}

void Unfolder::try_out(Path& path, const Move& move, const Path::Next& next) {
  const Override aside(is_aside_, true);
  path.attempt([&] { return path.assume(context_.theory.boolean(true), next, move.make), false; });
}

/// Pushes the contract of a call, which says that it ends, and gives its result a shape. Given a question, on
/// which the path is about to split, it takes only the calls whose results are in that.
bool Unfolder::summarise(Path& path, Term question) {
  constexpr int kMostFailures = 12;
  if (is_aside_) return false;
  const Override aside(is_aside_, true);
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call call = path.calls()[i];
    if (!call.is_open || call.is_summarised || failures_[call.function()] > kMostFailures ||
        context_.function(call.function()).ends.is_null() || (question && !mentions(question, call.result)) ||
        !path.first_time(mark(context_.theory, question ? "asked" : "contract", {call.now})))
      continue;
    if (contracts_.advise(path, about(Op::Ends, call.now))) return path.calls()[i].is_summarised = true;
    ++failures_[call.function()];
  }
  return false;
}

/// A case may deny a shape that was not known yet, or that a call ends.
bool Unfolder::answer_denials(Path& path) {
  const Override aside(is_aside_, true);
  for (const auto& [literal, value] : std::vector(path.applications())) {
    const bool is_shape = literal.is(Op::Has) || literal.is(Op::IsList);
    if (!value.is_false() || (!is_shape && !literal.is(Op::Ends))) continue;
    const Term now = context_.theory.immediate(is_shape ? path.calls().size() : 0);
    const Term own = context_.theory.immediate(literal->id);
    if (is_shape && path.first_time(mark(context_.theory, "shape", {own, now})) &&
        contracts_.advise(path, literal))
      return true;
    if (is_shape || context_.function(literal->symbol).ends.is_null()) continue;
    const std::size_t number = path.call_of(context_.theory.make({Op::Call, literal->symbol}, literal->args));
    const Call& call = path.calls()[number];
    if (call.generation > 0 || !path.first_time(mark(context_.theory, "ends", {call.term}))) continue;
    path.push(context_.at(call.term, context_.function(literal->symbol).ends), false);
    path.note("ends", {call.term});
    path.set_parent(static_cast<int>(number));
    return true;
  }
  return false;
}

/// That two calls are one, where only arithmetic shows it.
Term Unfolder::equal_calls(Path& path) {
  const Override aside(is_aside_, true);
  const auto may_agree = [](Term a, Term b) { return a == b || (a.is(Op::OfInt) && b.is(Op::OfInt)); };
  const std::vector<Call> calls = path.calls();
  for (std::size_t i = 0; i < calls.size(); ++i) {
    for (std::size_t j = 0; j < i && !calls[i].is_merged; ++j) {
      const Terms& a = calls[i].now->args;
      const Terms& b = calls[j].now->args;
      if (calls[j].is_merged || calls[i].function() != calls[j].function() ||
          !std::ranges::equal(a, b, may_agree))
        continue;
      Term same = context_.theory.boolean(true);
      for (std::size_t k = 0; k < a.size(); ++k) same = equal(a[k], b[k]) && same;
      if (path.holds(same) && path.first_time(mark(context_.theory, "same", {calls[i].term, calls[j].term})))
        return same;
    }
  }
  return {};
}

std::optional<Unfolder::Move> Unfolder::unfolding(Path& path, std::size_t number) {
  const Call& call = path.calls()[number];
  const Function& function = context_.function(call.function());
  if (!call.is_open || !call.ends || function.value.is_null() || call.generation > kLastGeneration)
    return std::nullopt;
  const auto make = [this, &path, number, term = call.term, is_real = call.real && function.real] {
    if (speaks_of(measure, Op::Rank, term->symbol))
      path.push(context_.formula(path.note(is_real ? "real_rank" : "rank", {term})));
    path.unfold(number);
  };
  return Move{make, call.generation};
}

/// Those that are new, and whose premises hold.
std::vector<Unfolder::Move> Unfolder::instances(Path& path, const Rule& rule) {
  const Override aside(is_aside_, true);
  std::vector<Move> moves;
  for (const auto& [values, is_it, latest] : occurrences(path, rule)) {
    const int generation = latest < 0 ? 0 : path.calls()[static_cast<std::size_t>(latest)].generation;
    const Term done = mark(context_.theory, std::to_string(rule.conclusion->id), values);
    const Term premise = is_it && rule.at(rule.premise, values);
    bool fits = false;
    // The mark is set in a case that is left at once, so this only asks for it.
    const auto is_new = [&] { fits = path.first_time(done), path.add(context_.theory.boolean(false)); };
    if (generation < kLastGeneration) path.assume(context_.theory.boolean(true), {}, is_new);
    path.attempt([&] { return fits = fits && meets(path, premise), false; });
    if (!fits) continue;
    const auto make = [this, &path, &rule, done, premise, values = values, latest = latest] {
      const Override busy(is_aside_, true);
      if (!path.first_time(done) || !meets(path, premise)) return;
      path.note(context_.use({rule.of, values}));
      path.push(rule.at(rule.conclusion, values));
      path.set_parent(latest);
    };
    moves.push_back({make, generation});
  }
  return moves;
}

std::vector<Unfolder::Move> Unfolder::instances(Path& path) {
  std::vector<Move> moves = hypothesis ? instances(path, *hypothesis) : std::vector<Move>();
  for (const Rule& rule : rules) std::ranges::move(instances(path, rule), std::back_inserter(moves));
  return moves;
}

bool Unfolder::apply(Path& path, Term ends) {
  for (const Rule& rule : rules) {
    if (ends && !speaks_of({&rule.conclusion, 1}, Op::Ends, ends->symbol)) continue;
    if (ends) path.call_of(context_.theory.make({Op::Call, ends->symbol}, ends->args));
    if (const std::vector<Move> moves = instances(path, rule); !moves.empty()) return moves[0].make(), true;
  }
  return false;
}

}  // namespace authcheck::checker::search
