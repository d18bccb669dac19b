#include "checker/prove/goals/backend/goals.h"

#include <algorithm>

#include "checker/prove/goals/backend/execution.h"
#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using enum Property;

namespace {

Sides<bool> only(Side side) {
  Sides<bool> sides{};
  sides[side] = true;
  return sides;
}

/// The properties that speak of a side.
std::vector<Property> properties_of(Side side) {
  if (side == Side::Prover) return {Safety, Correctness};
  return {Safety, Security, Correctness};
}

}  // namespace

BackendGoals::BackendGoals(const Interpretation& monad) : monad_(&monad) {
  constexpr std::array kNames{"computation", "continuation", "next_computation"};
  for (const Side side : kSides) {
    for (const Actor actor : {kFirst, kContinuation, kSecond}) {
      const std::size_t arity = actor == kContinuation ? 1 : monad.layout(side).arguments.size();
      actors_[side][actor] = monad.world.engine().define(
          {kNames[actor], arity, Native::Kind::Effectful,
           [this, actor](Run&, std::span<const Term> arguments) { return scripts_[actor](arguments); }});
    }
  }
}

Term BackendGoals::computation(Side side, Actor actor) const {
  return fill(monad_->world.engine().terms, monad_->layout(side).wrapper,
              [&](std::size_t) { return actors_[side][actor]; });
}

std::vector<BackendGoal> BackendGoals::all() {
  std::vector<BackendGoal> goals;
  const auto add = [&](const char* member, std::vector<Property> properties,
                       const std::function<void(Run&)>& check) {
    const auto body = [this, check](Run& run) {
      check(run);
      monad_->purity.note_writes(run);
    };
    goals.push_back({member, std::move(properties), {body, false}});
  };
  for (const Side side : kSides) {
    const std::vector<Property> properties = properties_of(side);
    add("return", properties, [=, this](Run& run) { check_return(run, side); });
    add("bind", properties, [=, this](Run& run) { check_bind(run, side); });
    add("auth", properties, [=, this](Run& run) { check_auth(run, only(side)); });
    add("unauth", properties, [=, this](Run& run) { check_unauth(run, only(side)); });
    add("run", properties, [=, this](Run& run) { State(*monad_, run, side).read_idle(); });
    add("run", properties, [=, this](Run& run) { check_start(run, only(side)); });
    add("run", properties, [=, this](Run& run) { check_end(run, side); });
  }
  add("unauth", {Security}, [this](Run& run) { check_unauth(run, {.verifier = true, .ideal = true}); });
  add("unauth", {Correctness}, [this](Run& run) { check_unauth(run, {true, true, true}); });
  add("auth", {Correctness}, [this](Run& run) { check_auth(run, {.prover = true, .verifier = true}); });
  add("run", {Correctness}, [this](Run& run) { check_start(run, {.prover = true, .verifier = true}); });
  if (monad_->layout(Side::Prover).backward)
    add("run", {Correctness}, [this](Run& run) { check_backward_items(run); });
  add_evidence_goals(goals);
  return goals;
}

void BackendGoals::add_evidence_goals(std::vector<BackendGoal>& goals) const {
  const Laws& laws = monad_->laws;
  const auto& combinators = monad_->members.verifier.evidence;
  for (const auto& [combinator, code] : combinators) {
    const auto add = [&, member = "Authenticatable." + combinator](std::vector<Property> properties,
                                                                   Goal goal) {
      goals.push_back({member, std::move(properties), std::move(goal)});
    };
    for (const Side side : kSides) add(properties_of(side), laws.writes(side, combinator));
    add(properties_of(Side::Verifier), laws.round_trip(combinator));
    add({Correctness}, laws.agreement(combinator));
    if (monad_->codec.format().refusals) add(properties_of(Side::Verifier), laws.reads_anything(combinator));
    if (!monad_->caches.hold_values()) continue;
    for (const auto& [other, its_code] : combinators) {
      if (combinator <= other) add(properties_of(Side::Verifier), laws.untyped(combinator, other));
    }
  }
}

/// A client may call `auth` at any time. It must give the same value each time and in each process, and it
/// may change only such state as the invariant leaves open.
void BackendGoals::check_auth(Run& run, Sides<bool> sides) const {
  Path& path = run.path();
  const Term value = path.fresh(monad_->codec.values(0), "value");
  const auto authenticate = [&](Side side) {
    const std::string who = the(side) + "'s `auth`";
    const Term evidence = monad_->codec.evidence(path, side, 0, {});
    const Term staged = monad_->purity.call(run, who + ", given evidence alone,", monad_->members[side].auth,
                                            TermList{evidence});
    return std::pair{evidence, require_return(run, who, [&] { return run.apply(staged, {value}); })};
  };
  // These checks come last: the honest call hashes, and the invariant must hold without that.
  const auto require_honest = [&](Side side, std::pair<Term, Term> made) {
    const Term honest = monad_->laws.honest_auth(run, side, made.first, value);
    require(path.resolve(made.second) == path.resolve(honest),
            the(side) + "'s `auth` depends on its arguments alone");
    require(side != Side::Verifier || path.has_shape(honest, monad_->codec.format().digests),
            "the verifier's digests have one form");
  };
  Sides<std::pair<Term, Term>> made;
  if (path.choose(2) == 0) {
    for (const Side side : kSides) {
      if (!sides[side]) continue;
      State state(*monad_, run, side);
      state.enter_idle();
      made[side] = authenticate(side);
      state.read_idle();
    }
  } else {
    RelatedStates states(*monad_, run, sides);
    for (const Side side : kSides) {
      if (!sides[side]) continue;
      const State before = states[side];
      made[side] = authenticate(side);
      states[side].read_heap();
      require(states[side].is_as_far_as(before), the(side) + "'s `auth` leaves the proof alone");
    }
    states.finish();
  }
  for (const Side side : kSides) {
    if (sides[side]) require_honest(side, made[side]);
  }
}

/// Each side gives back its own view of the value that was authenticated, unless the verifier rejects.
void BackendGoals::check_unauth(Run& run, Sides<bool> sides) const {
  Path& path = run.path();
  const Term value = path.fresh(monad_->codec.values(0), "value");
  if (monad_->caches.hold_values()) monad_->caches.assume_untyped(run, value);
  Sides<Term> computations;
  for (const Side side : kSides) {
    if (!sides[side]) continue;
    const Term evidence = monad_->codec.evidence(path, side, 0, {});
    computations[side] =
        monad_->purity.call(run, "building " + the(side) + "'s `unauth`", monad_->members[side].unauth,
                            TermList{evidence, monad_->laws.honest_auth(run, side, evidence, value)});
  }
  const auto require_value = [&](Side side, Term answer) {
    answer = path.resolve(answer);
    const bool same = side == Side::Verifier
                          ? answer.is(Head::Kind::Abstract) && path.equal(answer[0], value[0])
                          : answer == path.resolve(value);
    require(same, the(side) + "'s `unauth` gives the value that was authenticated",
            monad_->world.kit(side).unauth.place);
  };
  RelatedStates states(*monad_, run, sides);
  if (sides.prover) require_value(Side::Prover, states.prove(computations.prover));
  if (sides.verifier) {
    const std::optional<Term> answer = states.verify(computations.verifier);
    require(answer || !sides.prover, "the verifier accepts the prover's items",
            monad_->world.kit(Side::Verifier).unauth.place);
    if (!answer) return;
    require_value(Side::Verifier, *answer);
  }
  if (sides.ideal) require_value(Side::Ideal, states.refer(computations.ideal));
  states.finish();
}

}  // namespace authcheck::obligations::inline by_paths
