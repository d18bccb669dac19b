#include "checker/driver/proofs.h"

#include <fmt/format.h>

#include "checker/certificate/certificate.h"
#include "checker/driver/backend_proof.h"
#include "checker/driver/certifier.h"
#include "checker/trusted/ledger/ledger.h"
#include "obligations/component/derive.h"
#include "obligations/component/standalone.h"

namespace authcheck::checker {

using namespace obligations;

struct Proofs::OfComponent {
  /// `proved` is null for the built-in backend.
  OfComponent(const Resolved& spec, const Component& component, const SolverOptions& options,
              std::unique_ptr<CertifiedBackend> proved)
      : backend(std::move(proved)),
        world(backend ? backend->world
                      : own_world.emplace(spec.program, symbols_of(spec.backend, spec.components))),
        builtin(backend ? nullptr : builtin_monad(world.theory())),
        goals(world, backend ? *backend->monad() : *builtin, spec.backend, component),
        certifier(world, std::bind_front(&Views::has, &goals.views()), options) {
    if (backend) certifier.ghosts.emplace(backend->ghosts().afresh());
  }

  Attempt prove(const Component& component, const Operation& operation, const Claim& claim) {
    const std::string side = claim.property == Property::Safety ? "-" + std::string(name(claim.side)) : "";
    return certifier.prove(
        fmt::format("{}.{}-{}{}", component.name, operation.name, name(claim.property), side),
        goals.of(operation, claim.property, claim.side), claim.property == Property::Security, claim.give_up);
  }

  std::unique_ptr<CertifiedBackend> backend;
  std::optional<World> own_world;
  World& world;
  std::unique_ptr<Monad> builtin;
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

std::vector<MemberAttempt> Proofs::of_backend() try {
  backend_ = std::make_unique<CertifiedBackend>(*spec_, options_);
  return backend_->attempts();
} catch (const logic::Malformed& limit) {
  if (!options_.certificate || !options_.certificate->is_replayed) return {};
  // No goal of a backend counts alone, so each obligation is open for the same reason.
  std::vector<MemberAttempt> all;
  for (const Finding& one : obligations_of(spec_->backend.kits.verifier))
    all.push_back({one.subject.substr(one.subject.find('.') + 1), one.property,
                   not_replayed(std::string("the backend's certificate cannot be used: ") + limit.what())});
  return all;
}

/// Each component needs a world of its own. The first takes that in which the backend has been proved.
std::unique_ptr<CertifiedBackend> Proofs::take_backend() {
  if (spec_->backend.builtin) return nullptr;
  std::unique_ptr<CertifiedBackend> own = (std::scoped_lock(mutex_), std::move(backend_));
  if (!own) own = std::make_unique<CertifiedBackend>(*spec_, options_);
  if (own->monad() == nullptr) throw logic::Malformed("the backend is not certified");
  if (!own->monad()->suits_operations())
    throw logic::Malformed("the backend's `auth` is not a value and its digest");
  return own;
}

Attempt Proofs::of_operation(const Component& component, const Operation& operation, const Claim& claim) try {
  std::unique_ptr<OfComponent>& own = components_.at(&component);
  if (!own) own = std::make_unique<OfComponent>(*spec_, component, options_, take_backend());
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
    OfComponent& other =
        &component == &asking ? own : apart.emplace(*spec_, component, options_, take_backend());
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
