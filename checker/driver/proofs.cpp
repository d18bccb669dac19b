#include "checker/driver/proofs.h"

#include <fmt/format.h>

#include "checker/driver/certifier.h"
#include "obligations/component/derive.h"
#include "obligations/component/standalone.h"

namespace authcheck::checker {

using namespace obligations;

struct Proofs::OfComponent {
  OfComponent(const Resolved& spec, const Component& component, const SolverOptions& options)
      : world(spec.program, symbols_of(spec.backend, spec.components)),
        monad(builtin_monad(world.theory())),
        goals(world, *monad, spec.backend, component),
        certifier(world, std::bind_front(&Views::has, &goals.views()), options) {}

  Attempt prove(const Component& component, const Operation& operation, const Claim& claim) {
    const std::string side = claim.property == Property::Safety ? "-" + std::string(name(claim.side)) : "";
    return certifier.prove(
        fmt::format("{}.{}-{}{}", component.name, operation.name, name(claim.property), side),
        goals.of(operation, claim.property, claim.side), claim.property == Property::Security, claim.give_up);
  }

  World world;
  std::unique_ptr<Monad> monad;
  ComponentGoals goals;
  Certifier certifier;
};

struct Proofs::OfStandalone {
  template <class Subject>
  OfStandalone(const Resolved& spec, const Subject& subject, const SolverOptions& options)
      : goals(spec.program, subject),
        certifier(goals.world(), std::bind_front(&Views::has, &goals.views()), options) {}

  StandaloneGoals goals;
  Certifier certifier;
};

Proofs::Proofs(const Resolved& spec, SolverOptions options) : spec_(&spec), options_(std::move(options)) {
  for (const Component& component : spec.components) components_[&component];
  for (const Scheme& scheme : spec.schemes) standalones_[&scheme];
  for (const Assertion& assertion : spec.assertions) standalones_[&assertion];
}

Proofs::~Proofs() = default;

Attempt Proofs::of_operation(const Component& component, const Operation& operation, const Claim& claim) try {
  if (!spec_->backend.builtin) throw logic::Malformed("the backend is not certified");
  std::unique_ptr<OfComponent>& own = components_.at(&component);
  if (!own) own = std::make_unique<OfComponent>(*spec_, component, options_);
  const auto prove = [&](Property property, Side side) {
    return own->prove(component, operation, {property, side, claim.give_up});
  };
  // A relation takes for granted that its sides end and return.
  for (const Side side : kSides) {
    const bool is_related = claim.property == Property::Correctness ||
                            (claim.property == Property::Security && side != Side::Prover);
    if (Attempt safety = is_related ? prove(Property::Safety, side) : Attempt{true}; !safety.proved)
      return safety;
  }
  Attempt attempt = prove(claim.property, claim.side);
  return attempt.proved ? risk_to_state(component, *own).value_or(attempt) : attempt;
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(limit.what())}};
}

/// The goals take a top-level cell to hold what it held at start-up. That is so if every operation is safe,
/// since a safe one writes to none.
std::optional<Attempt> Proofs::risk_to_state(const Component& asking, OfComponent& own) {
  if (own.world.translator().initial_reads().empty()) return std::nullopt;
  for (const Component& component : spec_->components) {
    std::optional<OfComponent> apart;
    OfComponent& other = &component == &asking ? own : apart.emplace(*spec_, component, options_);
    for (const Operation& operation : component.operations) {
      for (const Side side : kSides) {
        if (!operation.code[side] || other.prove(component, operation, {Property::Safety, side}).proved)
          continue;
        return Attempt{
            .open = {{.claim = fmt::format("the top-level state that this reads is left alone by `{}.{}`",
                                           component.name, operation.name),
                      .location = locate(operation.code[side]->place),
                      .advice = "prove that operation safe"}}};
      }
    }
  }
  return std::nullopt;
}

void Proofs::release(const Component& component) { components_.at(&component).reset(); }

Attempt Proofs::of_standalone(Standalone subject, Property property) try {
  std::unique_ptr<OfStandalone>& own = standalones_.at(subject);
  if (!own)
    own = std::visit([&](const auto* one) { return std::make_unique<OfStandalone>(*spec_, *one, options_); },
                     subject);
  const std::string prefix = std::visit([](const auto* one) { return one->name + "-"; }, subject);
  Attempt safety;
  int run = 0;
  for (const Goal& goal : own->goals.safety()) {
    if (!(safety = own->certifier.prove(fmt::format("{}safety-{}", prefix, ++run), goal, false)).proved)
      return safety;
  }
  if (property == Property::Safety) return safety;
  return own->certifier.prove(prefix + std::string(name(property)), own->goals.of(property),
                              property == Property::Security || property == Property::Binding);
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(limit.what())}};
}

}  // namespace authcheck::checker
