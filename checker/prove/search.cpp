#include "checker/prove/search.h"

#include <algorithm>

#include "checker/prove/driver.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr std::uint8_t kLastGeneration = 40;
constexpr std::size_t kStepCases = 10;
constexpr std::size_t kFinishCases = 70;
constexpr int kFinishSplits = 150;
constexpr std::int64_t kFinishWork = 40'000;
constexpr std::int64_t kArithmeticWork = 150'000;
constexpr int kMaxLessons = 3;
constexpr std::size_t kMaxInstances = 64;

/// Adds a cut for each sequence in the value that starts with one of the `pending` variables and goes on.
void find_joints(Terms& terms, Term value, const TermList& pending, Position& here,
                 std::vector<Loops::Cut>& cuts) {
  if (value.is_ground()) return;
  const bool joined =
      value.is(Term::Kind::Append) || (value.is(Term::Kind::Concat) && !terms.length(value[0]).is_ground());
  if (joined && std::ranges::find(pending, value[0]) != pending.end()) {
    cuts.push_back(
        {here, value[0], value.is_string() ? terms.concat(std::span(value->parts).subspan(1)) : value[1]});
  }
  if (!value.is(Term::Kind::Compound) || value->label == "::") return;
  for (std::size_t i = 0; i < value->parts.size(); ++i) {
    here.push_back(i);
    find_joints(terms, value[i], pending, here, cuts);
    here.pop_back();
  }
}

/// A loop that counts up to a limit, or down from one, reads the front of its input if it stops that much
/// sooner.
void cut_limits(Engine& engine, const Facts& facts, const Call& loop, std::vector<Loops::Cut>& cuts) {
  Terms& terms = engine.terms;
  const Loops::Cut input = cuts[0];
  const Loops::Loop& known = engine.loops.of(summary_of(engine, facts, loop));
  std::set<Position> limits;
  for (const auto& [counter, sign] : known.trends) {
    const bool counts_down = sign < 0 && std::ranges::count(known.counters, std::pair(counter, sign)) > 0;
    if (counts_down) limits.insert(counter);
    for (const Loops::Loop::Order& order : known.orders) {
      if (sign > 0 && order.low == counter) limits.insert(order.high);
    }
  }
  for (const Position& at : limits) {
    const Term limit = part_at(loop.argument, at);
    if (!limit || limit.is_ground()) continue;
    const bool in_bytes = !terms.subtract(limit, terms.length(input.front)).mentions(input.front) &&
                          limit.mentions(input.front);

    Term less = in_bytes ? terms.length(input.back) : terms.integer(1);
    for (const Call& other : loop.generation > 0 ? facts.calls : std::vector<Call>{}) {
      if (other.function == loop.function && code_of(other) == code_of(loop) &&
          part_at(other.argument, input.position) == input.front)
        less = terms.subtract(limit, part_at(other.argument, at));
    }
    cuts.push_back({at, terms.subtract(limit, less), less});
  }
}

}  // namespace

Unfolder::Allowance ContradictionSearch::allowance(const Call& call, Stage stage) const {
  using enum Unfolder::Splits;
  if (call.generation > kLastGeneration) return {};
  if (stage == Stage::Arithmetic) return {call.is_recursive() ? 0 : kFinishCases, Anything};
  if (stage == Stage::Finish && splits_left_ > 0) {
    if (call.generation == 0 || ((!call.is_recursive() || is_decoding(call)) && call.generation == 1))
      return {kFinishCases, Anything};
    if (call.generation == 1) return {4, Anything};
  }
  if (stage == Stage::Step && call.function != Call::Function::Operate && !is_decoding(call) &&
      !rests(call, resting_) &&
      (call.generation == 0 || (call.generation == 1 && is_partner(*stepping_, call))))
    return {kStepCases, Inputs};
  // A result can force one step after another for ever.
  return {1, call.generation > 1 || (stage != Stage::Finish && rests(call, resting_)) ? Nothing
             : stage == Stage::Finish                                                 ? Anything
                                                                                      : Inputs};
}

/// A loop whose input starts with what another call is yet to give cannot take a first step. It is cut there.
std::optional<Cases> ContradictionSearch::split_input(const Facts& facts) {
  Terms& terms = engine_->terms;
  for (std::size_t index = 0; index < facts.calls.size(); ++index) {
    const Call& call = facts.calls[index];
    if (call.function != Call::Function::Loop || call.unfolded) continue;
    const TermList pending = awaited(facts, index);
    std::vector<Loops::Cut> cuts;
    Position here;
    find_joints(terms, call.argument, pending, here, cuts);
    const auto is_needless = [&](const Loops::Cut& cut) {
      // An input is cut where the step has added to it.
      if (call.generation == 0) return cut.front->constant < std::ssize(stepping_->variables);
      // A later call is cut only to meet an earlier one, unless it goes on from there.
      return std::ranges::none_of(facts.calls, [&](const Call& other) {
        return other.function == call.function && part_at(other.argument, cut.position) == cut.front &&
               !feeds(other, call.argument);
      });
    };
    if (std::ranges::all_of(cuts, is_needless)) continue;
    cut_limits(*engine_, facts, call, cuts);
    bool applies = true;
    auto cases = cases_after(*engine_, facts, [&](Path& path) {
      // If the rule gets stuck, the facts stay true but the search gains nothing.
      const bool so_far = std::exchange(applies, false);
      try {
        applies = engine_->loops.split_input(path, index, cuts) && so_far;
      } catch (const Impossible&) {
        applies = so_far;
        throw;
      }
    });
    if (applies) return cases;
  }
  return std::nullopt;
}

bool ContradictionSearch::Branch::has_tried(Path& path, const void* source, const Binding& binding) const {
  const auto covers = [&](Term old, Term now) { return !now || (old && path.resolve(old) == now); };
  return std::ranges::any_of(tried, [&](const auto& earlier) {
    return earlier.first == source && std::ranges::equal(earlier.second, binding, covers);
  });
}

bool ContradictionSearch::is_new(Branch& branch, const void* source, const Binding& binding) {
  Trail trail;
  Path path(*engine_, branch.facts, trail);
  if (branch.has_tried(path, source, binding)) return false;
  branch.tried.emplace_back(source, binding);
  return true;
}

std::optional<Cases> ContradictionSearch::apply_law(Branch& branch) {
  for (const Law& law : knowledge_->laws) {
    for (const Call& call : branch.facts.calls) {
      if (!call.is_recursive() || call.unfolded || call.generation > 2) continue;
      const TermList values = law.values_for(engine_->terms, call);
      if (values.empty() || !is_new(branch, &law, values)) continue;
      return cases_after(*engine_, branch.facts,
                         [&](Path& path) { apply(*engine_, path, law, values, call.generation); });
    }
  }
  return std::nullopt;
}

std::optional<Cases> ContradictionSearch::apply_theorem(Branch& branch) {
  for (const Theorem& theorem : knowledge_->theorems) {
    if (branch.tried.size() >= kMaxInstances + 4 * knowledge_->theorems.size() || theorem.triggers.empty())
      continue;
    for (const Match& match : matches(engine_->terms, theorem.clause, branch.facts, theorem.triggers)) {
      if ((!theorem.may_split && match.doubts > 0) || !is_new(branch, &theorem.clause, match.binding))
        continue;
      bool useful = false;
      const auto use = [&](Path& path) {
        Binding binding = match.binding;
        if (complete(*engine_, path, theorem.clause, binding, 2))
          noting_success(useful, [&] { exclude(*engine_, path, theorem.clause, binding, 2); });
      };
      auto cases = cases_after(*engine_, branch.facts, use,
                               [&](const Cases& so_far) { return theorem.may_split || so_far.size() <= 1; });
      if (useful && cases) return cases;
    }
  }
  return std::nullopt;
}

/// Takes the steps of a stage for as long as there are any, and hands each case that is left to `then`, until
/// that answers false.
bool ContradictionSearch::advance(Branch branch, Stage stage, const Continuation& then) {
  const auto unfolding = [&](Stage at) {
    return unfolder_->best(branch.facts, [&](const Call& call) { return allowance(call, at); });
  };
  for (;;) {
    std::optional<Cases> cases = apply_law(branch);
    if (!cases) cases = unfolding(Stage::Simplify);
    if (!cases) cases = apply_theorem(branch);
    if (!cases && stepping_ != nullptr) cases = split_input(branch.facts);
    if (!cases && stage != Stage::Simplify) cases = unfolding(stage);
    if (!cases) return then(std::move(branch));
    if (cases->size() == 1) {
      branch.facts = std::move(cases->front());
      continue;
    }
    --splits_left_;
    return std::ranges::all_of(*cases, [&](Facts& facts) {
      return advance({std::move(facts), branch.tried}, stage, then);
    });
  }
}

bool ContradictionSearch::ends_by_arithmetic(Facts facts) {
  std::erase_if(facts.calls, [](const Call& call) { return call.is_recursive(); });
  return std::ranges::any_of(facts.calls, can_unfold) && within(*engine_, kArithmeticWork, [&] {
           return advance({facts, {}}, Stage::Arithmetic, [](const Branch&) { return false; });
         });
}

/// Two tuples differ in one of their parts.
std::optional<Cases> ContradictionSearch::split_difference(Facts facts) {
  const auto found = std::ranges::find_if(facts.differences, [](const auto& difference) {
    return difference.first.is(Head::Kind::Block) && difference.second.is(Head::Kind::Block) &&
           difference.first->label != "::";
  });
  if (found == facts.differences.end()) return std::nullopt;
  const std::pair<Term, Term> both = *found;
  facts.differences.erase(found);
  return cases_after(*engine_, facts, [&](Path& path) {
    if (path.equal(both.first, both.second)) throw Impossible{};
  });
}

bool ContradictionSearch::finish(const Branch& branch) {
  if (const auto parts = split_difference(branch.facts))
    return std::ranges::all_of(*parts, [&](const Facts& part) { return finish({part, branch.tried}); });
  splits_left_ = kFinishSplits;
  const auto ends = [&](Branch last) {
    return advance(std::move(last), Stage::Finish, [](const Branch&) { return false; });
  };
  const auto ends_with_more = [&] {
    splits_left_ = kFinishSplits;
    return assume_hypotheses(branch, 2, [&](Branch next) {
      return advance(std::move(next), Stage::Finish, [&](Branch last) {
        return splits_left_ > 0 && assume_hypotheses(std::move(last), 0, ends);
      });
    });
  };
  return ends_by_arithmetic(branch.facts) || within(*engine_, kFinishWork, [&] { return ends(branch); }) ||
         (goal_ != nullptr && within(*engine_, kFinishWork, ends_with_more));
}

bool ContradictionSearch::is_plainly_false(const Facts& facts) {
  const auto simplifies_away = [&] {
    return advance({facts, {}}, Stage::Simplify, [](const Branch&) { return false; });
  };
  return ends_by_arithmetic(facts) || within(*engine_, kFinishWork, simplifies_away);
}

Cases ContradictionSearch::apply_theorems(const Facts& facts) {
  Cases left;
  const std::function<void(Branch)> go_on = [&](Branch branch) {
    std::optional<Cases> cases = apply_law(branch);
    if (!cases) cases = apply_theorem(branch);
    if (!cases) left.push_back(branch.facts);
    for (Facts& next : cases.value_or(Cases{})) go_on({std::move(next), branch.tried});
  };
  go_on({facts, {}});
  return left;
}

bool ContradictionSearch::refutes(const Facts& facts) { return finish({facts, {}}); }

/// The driver goes first. Of the cases that it leaves, `skip` sees those where it has not called itself.
bool ContradictionSearch::step(const Clause& clause, const std::function<bool(const Facts&)>& skip,
                               const Continuation& then) {
  stepping_ = &clause;
  resting_ = resting_values(*engine_, clause.facts);
  const Call* driver = driver_of(clause);
  std::optional<Cases> first;
  if (driver != nullptr) {
    const auto index = static_cast<std::size_t>(driver - clause.facts.calls.data());
    first = cases_after(
        *engine_, clause.facts, [&](Path& path) { unfold(*engine_, path, index); }, kStepCases);
  }
  if (!first) return advance({clause.facts, {}}, Stage::Step, then);
  return std::ranges::all_of(*first, [&](const Facts& facts) {
    return (!has_recurred(clause, facts) && skip(facts)) || advance({facts, {}}, Stage::Step, then);
  });
}

bool ContradictionSearch::for_each_recurrence(const Clause& clause,
                                              const std::function<bool(const Facts&)>& visit) {
  const auto has_no_partner = [&](const Facts& facts) {
    return std::ranges::none_of(facts.calls, [&](const Call& call) { return is_partner(clause, call); });
  };
  return step(clause, has_no_partner, [&](const Branch& branch) {
    return !has_recurred(clause, branch.facts) || ends_by_arithmetic(branch.facts) || visit(branch.facts);
  });
}

bool ContradictionSearch::induct(const Hypothesis& goal, std::span<const Hypothesis> group,
                                 const Recourse& recourse) {
  goal_ = &goal;
  group_ = group;
  // What the hypotheses have split may let another call take its step.
  const auto round = [this](const Continuation& then) -> Continuation {
    return [this, then](Branch branch) {
      return assume_hypotheses(std::move(branch), 0,
                               [&](Branch next) { return advance(std::move(next), Stage::Step, then); });
    };
  };
  const std::function<bool(Branch, int)> close = [&](Branch left, int lessons) {
    const bool may_learn = lessons < kMaxLessons && std::ranges::any_of(left.facts.calls, can_unfold);
    if (!may_learn || !recourse.prepare(left.facts)) {
      if (finish(left)) return true;
      if (!may_learn || !recourse.learn(left.facts)) return recourse.defer(left.facts, false);
    }
    std::erase_if(left.tried, [&](const auto& instance) {
      return std::ranges::find(group, instance.first, &Hypothesis::clause) != group.end();
    });
    return advance(std::move(left), Stage::Step,
                   round([&](Branch next) { return close(std::move(next), lessons + 1); }));
  };
  // Where the driver hands over to another function, that one is best left to an induction of its own.
  return step(
      *goal.clause, [&](const Facts& facts) { return recourse.defer(facts, true); },
      round(round([&](Branch left) { return close(std::move(left), 0); })));
}

}  // namespace authcheck::checker::prover
