#include "obligations/component/goals.h"

#include "obligations/codec/pattern.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

std::string the(Side side) { return "the " + std::string(name(side)); }

void claim_decides(Goal& goal, Term call, const core::Symbol& precondition) {
  goal.claim(ends(call) && returns(call) && is_boolean(result(call)),
             "the precondition ends, and gives a Boolean", precondition.place);
}

void assume_true(Goal& goal, Term call) { goal.assume(ends(call) && returns(call) && is_true(result(call))); }

Term evidence(Body& body, World& world, const Kit& kit, const Type* type) {
  const auto combinator = combinator_for(*type);
  if (!combinator || !kit.evidence.contains(combinator->name))
    return body.fail("the backend has no evidence for a type under `auth`");
  Terms arguments;
  for (const Type* argument : combinator->arguments) {
    if (arguments.emplace_back(evidence(body, world, kit, argument)).is_null()) return {};
  }
  return body.apply(world.value(Side::Verifier, kit.evidence.at(combinator->name)), arguments);
}

}  // namespace

Views::Hashing hashing_of(World& world, const Backend& backend, const Component& component, Monad& monad) {
  const auto digest = [&](Body& body, const Type* type, Term value) {
    if (const auto own = component.digests.find(type); own != component.digests.end())
      return body.apply(world.value(Side::Verifier, own->second), {value});
    const Term made = evidence(body, world, backend.kits.verifier, type);
    return made ? body.apply(world.value(Side::Verifier, backend.kits.verifier.auth), {made, value}) : made;
  };
  return {digest, std::bind_front(&Monad::prover_auth, &monad)};
}

OperationGoals::OperationGoals(World& world, Views& views, Monad& monad, OwnState& own,
                               const Operation& operation)
    : world_(&world), views_(&views), monad_(&monad), own_(&own), operation_(&operation) {
  for (const Side side : kSides) {
    if (operation.code[side]) sides_[side] = define(side);
  }
  if (operation.precondition)
    precondition_ = world.define_call(Side::Ideal, *operation.precondition, operation.parameter_names);
  if (operation.provable_when)
    provable_when_ = world.define_call(Side::Ideal, *operation.provable_when, operation.parameter_names);
}

/// Each partial application and each run is a moment. Anything may happen between two, any number of times,
/// so the goals speak for all of them only if no moment writes to a cell that is older than itself. The last
/// may write to the component's own cells, and the one before it may read them. Each finds a state of its
/// own.
Symbol OperationGoals::define(Side side) {
  std::vector<std::string> names = operation_->parameter_names;
  if (operation_->monadic) std::ranges::copy(monad_->state(side), std::back_inserter(names));
  const std::size_t count = operation_->parameters.size();
  const std::size_t early = operation_->monadic || count == 0 ? count : count - 1;
  const std::size_t late = names.size() - early;
  const std::size_t slots = own_->initial(side).size();
  names.resize(names.size() + 2 * slots, "cell");
  return world_->define(std::string(name(side)), names, [&](Body& body, Args given) {
    const Term outcome = body.attempt([&] {
      Term value = monad_->linked(side, world_->value(side, *operation_->code[side]));
      for (std::size_t i = 0; i < early; ++i) {
        const auto apply = [&] { return body.apply(value, {given[i]}); };
        value = i + 1 < early ? body.moment(apply)
                              : own_->moment(body, side, given.subspan(early + late, slots), false, apply);
      }
      if (value.is_null()) return value;
      const Args last = given.subspan(early, late);
      return own_->moment(body, side, given.last(slots), true, [&] {
        return operation_->monadic ? monad_->execute(body, side, value, last)
                                   : body.apply(value, {last.begin(), last.end()});
      });
    });
    return own_->with_slots(body, side, outcome);
  });
}

/// Arbitrary arguments of the ideal, apart from those for which a precondition is false. What a precondition
/// hashes is not really hashed.
Terms OperationGoals::arguments(Goal& goal, Property property) {
  Terms ideal;
  for (std::size_t i = 0; i < operation_->parameters.size(); ++i)
    goal.assume(views_->shapes().is_held(operation_->parameters[i],
                                         ideal.emplace_back(goal.arbitrary(operation_->parameter_names[i]))));
  if (precondition_) {
    if (property == Property::Safety)
      claim_decides(goal, world_->call(*precondition_, ideal), *operation_->precondition);
    assume_true(goal, world_->call(*precondition_, ideal));
    if (property != Property::Safety) goal.expect_some_run(operation_->precondition->place);
  }
  if (provable_when_ && property == Property::Correctness) {
    assume_true(goal, world_->call(*provable_when_, ideal));
    goal.expect_some_run(operation_->provable_when->place);
  }
  return ideal;
}

Terms OperationGoals::any_state(Goal& goal, Side side) {
  Terms state;
  if (!operation_->monadic) return state;
  for (const std::string& part : monad_->state(side)) state.push_back(goal.arbitrary(part));
  goal.assume(monad_->before(side, state));
  return state;
}

/// The arguments are honest: all that is hashed to build them is really hashed.
OperationGoals::Run OperationGoals::run(Goal& goal, Side side, const Terms& ideal, Terms state,
                                        Property property) {
  const Place& place = operation_->code[side]->place;
  const auto make_real = [&](Term call, const std::string& what) {
    if (property == Property::Safety) goal.claim(ends(call), what + " ends, and misuses no value", place);
    goal.assume(real(call));
    return call;
  };
  Terms given;
  for (std::size_t i = 0; i < ideal.size(); ++i)
    given.push_back(
        make_real(views_->of(side, operation_->parameters[i], ideal[i]), "the digest of an argument"));
  given.insert(given.end(), state.begin(), state.end());
  const std::size_t slots = own_->initial(side).size();
  for (int moment = 0; moment < 2 && slots > 0; ++moment) {
    for (std::size_t i = 0; i < slots; ++i) given.push_back(goal.arbitrary("cell"));
    goal.assume(own_->invariant(side, Args(given).last(slots)));
  }
  const Term call = make_real(world_->call(sides_[side], given), the(side));
  const Term outcome = slots > 0 ? part(0, 2, call) : call;
  const Term own = slots > 0 ? spell_out(call.theory().tuple_of(slots), part(1, 2, call)) : Term();
  if (property == Property::Safety) goal.claim(returns(outcome), the(side) + " does not raise", place);
  goal.assume(returns(outcome));
  if (!operation_->monadic)
    return {std::move(state), outcome, own, call.theory().boolean(true), {}, result(outcome)};
  const Term both = field(kSome, 0, result(outcome));
  return {std::move(state), outcome, own, is(kSome, result(outcome)), part(0, 2, both), part(1, 2, both)};
}

/// What a side has to give. The ideal's safety shows that there is such a value.
Term OperationGoals::expected(Goal& goal, Side side, const Run& ideal) {
  const Term view = views_->of(side, operation_->result, ideal.result);
  goal.assume(views_->shapes().is_of(operation_->result, ideal.result) && ends(view));
  return view;
}

void OperationGoals::claim_related(Goal& goal, Side side, const Run& run, Term view) {
  goal.claim(equal(run.result, view), the(side) + "'s result is related to the ideal's",
             operation_->code[side]->place);
}

Goal OperationGoals::safety(Side side) {
  Goal goal(world_->theory());
  const Place& place = operation_->code[side]->place;
  const Terms ideal = arguments(goal, Property::Safety);
  if (side == Side::Prover && provable_when_)
    claim_decides(goal, world_->call(*provable_when_, ideal), *operation_->provable_when);
  const Run own = run(goal, side, ideal, any_state(goal, side), Property::Safety);
  if (side != Side::Verifier) goal.claim(own.accepts, the(side) + " gives a result", place);
  if (side == Side::Verifier && operation_->monadic)
    goal.claim(own.accepts || monad_->after_rejection(result(own.outcome)),
               "the verifier rejects as the backend does, and leaves a good state", place);
  goal.assume(own.accepts);
  if (operation_->monadic)
    goal.claim(monad_->after(side, own.state_after), the(side) + " leaves a good state", place);
  if (side != Side::Ideal) return goal;
  // A cast, a sealed type or an open variant could give a value for which no other operation is proved.
  goal.claim(views_->shapes().is_of(operation_->result, own.result),
             "the ideal's result has the type that the interface gives it", place);
  for (const Side other : {Side::Verifier, Side::Prover}) {
    if (operation_->code[other])
      goal.claim(ends(views_->of(other, operation_->result, own.result)),
                 "the digest of the result can be computed", place);
  }
  return goal;
}

/// Like the relations, it assumes what safety claims.
Goal OperationGoals::upkeep(Side side) {
  Goal goal(world_->theory());
  const Place& place = operation_->code[side]->place;
  goal.claim(own_->invariant(side, own_->initial(side)), "start-up leaves " + the(side) + "'s own state good",
             place);
  const Terms given = arguments(goal, Property::Security);
  const Run own = run(goal, side, given, any_state(goal, side), Property::Security);
  goal.claim(own_->invariant(side, own.own_after->args), the(side) + " leaves its own state good", place);
  return goal;
}

Goal OperationGoals::security() {
  Goal goal(world_->theory());
  const Terms given = arguments(goal, Property::Security);
  const Run verifier = run(goal, Side::Verifier, given, any_state(goal, Side::Verifier), Property::Security);
  goal.assume(verifier.accepts);
  if (!operation_->code.prover) goal.expect_some_run();  // With a prover, correctness shows that.
  const Run ideal = run(goal, Side::Ideal, given, any_state(goal, Side::Ideal), Property::Security);
  goal.assume(ideal.accepts);
  claim_related(goal, Side::Verifier, verifier, expected(goal, Side::Verifier, ideal));
  return goal;
}

Goal OperationGoals::correctness() {
  Goal goal(world_->theory());
  const Place& place = operation_->code.verifier->place;
  const Terms given = arguments(goal, Property::Correctness);
  const Term rest = operation_->is_read_whole ? monad_->nothing() : goal.arbitrary("rest");
  goal.assume(views_->shapes().is_held(monad_->stream, rest));
  const Run ideal = run(goal, Side::Ideal, given, any_state(goal, Side::Ideal), Property::Correctness);
  const Run prover = run(goal, Side::Prover, given, any_state(goal, Side::Prover), Property::Correctness);
  goal.assume(ideal.accepts && prover.accepts);
  const Term verifiers = expected(goal, Side::Verifier, ideal);
  const Term provers = expected(goal, Side::Prover, ideal);
  if (operation_->monadic) goal.assume(monad_->after(Side::Prover, prover.state_after));
  const Terms state =
      operation_->monadic ? monad_->reading(goal, prover.state, prover.state_after, rest) : Terms{};
  const Run verifier = run(goal, Side::Verifier, given, state, Property::Correctness);
  goal.claim(verifier.accepts, "the verifier accepts the prover's items", place);
  if (operation_->monadic)
    goal.claim(monad_->in_step(prover.state_after, verifier.state_after, rest),
               "the verifier reads exactly the prover's items", place);
  claim_related(goal, Side::Verifier, verifier, verifiers);
  claim_related(goal, Side::Prover, prover, provers);
  return goal;
}

}  // namespace authcheck::obligations
