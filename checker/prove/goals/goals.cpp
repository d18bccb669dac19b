#include "checker/prove/goals/goals.h"

#include <fmt/format.h>

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

/// Arbitrary arguments of the ideal, apart from those for which a precondition is false.
TermList OperationGoals::arguments(Run& run, Property property) {
  TermList ideal;
  for (std::size_t i = 0; i < operation_->parameters.size(); ++i) {
    ideal.push_back(
        relation_->arbitrary(run.path(), operation_->parameters[i], operation_->parameter_names[i]));
  }
  const auto assume = [&](const std::optional<core::Symbol>& condition) {
    if (!condition) return;
    as_one_moment(run, false, [&] {
      const auto call = [&] { return run.apply(world_->value(Side::Ideal, *condition), ideal); };
      if (!run.truth(as_ghost(run, [&] { return require_return(run, "the precondition", call); })))
        throw Impossible{};
    });
  };
  assume(operation_->precondition);
  if (property == Property::Correctness) assume(operation_->provable_when);
  return ideal;
}

/// Each partial application and each run is a moment. Anything may happen between two, any number of times,
/// so the goals speak for all of them only if no moment writes to a cell that is older than itself. The
/// backend's cells are apart: its invariant describes them while a computation runs.
void OperationGoals::as_one_moment(Run& run, bool running, const std::function<void()>& work) {
  const std::size_t first_access = run.effects().accesses.size();
  const std::int64_t first_new_cell = kFirstFreshCell + run.effects().allocations;
  const auto check = [&] {
    for (const auto& [cell, writes] : std::span(run.effects().accesses).subspan(first_access)) {
      if (cell < 0 || cell >= first_new_cell) continue;
      const bool initial = cell < kFirstFreshCell;
      if (initial && monad_->owns(run.terms().compound({Head::Kind::Cell, cell}, {}))) {
        if (!running) throw Stuck("the operation uses the backend's state outside a run");
      } else if (writes) {
        throw Stuck("the operation writes to state that outlives its run");
      } else if (initial) {
        reads_shared_state_ = true;
      }
    }
  };
  try {
    work();
  } catch (...) {
    // A path that is cut short may rest on what it has read, too.
    reads_shared_state_ =
        reads_shared_state_ || std::ranges::any_of(run.effects().accesses, [](const auto& access) {
          return access.cell >= kFirstInitialCell && access.cell < kFirstFreshCell;
        });
    throw;
  }
  check();
}

Term OperationGoals::build(Run& run, Side side, const TermList& arguments) {
  Term value = world_->value(side, operation_->code[side].value());
  for (const Term argument : arguments) {
    as_one_moment(run, false, [&] {
      value = require_return(run, the(side), [&] { return run.apply(value, {argument}); });
    });
  }
  return value;
}

OperationGoals::Results OperationGoals::run_sides(Run& run, Sides<bool> sides, Property property) {
  const TermList ideal = arguments(run, property);
  Results results;
  for (const Side side : kSides) {
    if (!sides[side]) continue;
    TermList own;
    as_one_moment(run, false, [&] {
      for (std::size_t i = 0; i < ideal.size(); ++i) {
        own.push_back(require_return(run, "the digest of an argument", [&] {
          return relation_->view(run, side, operation_->parameters[i], ideal[i]);
        }));
      }
    });
    results[side] = build(run, side, own);
  }
  if (!operation_->monadic) return results;
  as_one_moment(run, true, [&] {
    const std::unique_ptr<Execution> execution = monad_->start(run, sides);
    if (sides.prover) results.prover = execution->prove(results.prover);
    if (sides.verifier) results.verifier = execution->verify(results.verifier).value_or(Term());
    if (sides.verifier && !results.verifier) return;
    if (sides.ideal) results.ideal = execution->refer(results.ideal);
    execution->finish();
  });
  return results;
}

void OperationGoals::require_related(Run& run, Side side, const Results& results) {
  Term expected;
  as_one_moment(run, false, [&] {
    expected = as_ghost(run, [&] { return relation_->view(run, side, operation_->result, results.ideal); });
  });
  require(run.path().equal(results[side], expected), the(side) + "'s result is related to the ideal's",
          operation_->code[side]->place);
}

Goal OperationGoals::safety(Side side) {
  const auto body = [this, side](Run& run) {
    Sides<bool> sides{};
    sides[side] = true;
    const Results results = run_sides(run, sides, Property::Safety);
    // A cast, a sealed type or an open variant could give a value for which no other operation is proved.
    // The results of the other sides are related to this one.
    require(side != Side::Ideal || relation_->has_type(run, operation_->result, results.ideal),
            "the ideal's result has the type that the interface gives it", operation_->code.ideal->place);
  };
  return {body, false};
}

Goal OperationGoals::security() {
  const auto body = [this](Run& run) {
    const Results results = run_sides(run, {.verifier = true, .ideal = true}, Property::Security);
    if (results.verifier) require_related(run, Side::Verifier, results);
  };
  return {body, true};
}

Goal OperationGoals::correctness() {
  const auto body = [this](Run& run) {
    const Results results = run_sides(run, {true, true, true}, Property::Correctness);
    require(static_cast<bool>(results.verifier), "the verifier accepts the prover's items",
            operation_->code.verifier->place);
    require_related(run, Side::Verifier, results);
    require_related(run, Side::Prover, results);
  };
  return {body, false};
}

Goal OperationGoals::never_applies(Property property) {
  return {[this, property](Run& run) {
    arguments(run, property);
    require(false, "no arguments meet the precondition");
  }};
}

Goal OperationGoals::never_accepts() {
  return {[this](Run& run) {
    require(!run_sides(run, {.verifier = true}, Property::Security).verifier, "the verifier rejects");
  }};
}

Goal lemma_goal(World& world, IdealShapes& shapes, const Lemma& lemma) {
  const auto body = [&](Run& run) {
    run.stamp.ran = false;
    TermList arguments;
    for (std::size_t i = 0; i < lemma.parameters.size(); ++i) {
      arguments.push_back(run.path().fresh(shapes.of(lemma.parameters[i]), lemma.parameter_names[i]));
    }
    const Term result = require_return(
        run, "the lemma", [&] { return run.apply(world.value(Side::Ideal, lemma.code), arguments); });
    require(run.truth(result), fmt::format("the lemma `{}` is true", lemma.code.place.source->text),
            lemma.code.place);
  };
  return {body, false};
}

}  // namespace authcheck::obligations::inline by_paths
