#include "checker/driver/proofs.h"

#include <fmt/format.h>

#include "checker/certificate/certificate.h"
#include "checker/driver/backend_proof.h"
#include "checker/driver/certifier.h"
#include "checker/search/explain/digests.h"
#include "checker/search/hints/reader.h"
#include "checker/search/state/keeper.h"
#include "checker/trusted/ledger/ledger.h"
#include "model/base/overloaded.h"
#include "obligations/component/derive.h"
#include "obligations/component/standalone.h"
#include "obligations/resolve/footprint.h"
#include "obligations/resolve/schemes.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

void add_work(Attempt& attempt, const Attempt& other) {
  attempt.queries += other.queries;
  attempt.solver_time += other.solver_time;
  std::ranges::copy(other.explanation, std::back_inserter(attempt.explanation));
}

std::string name_of(Standalone subject) {
  return std::visit([](const auto* one) { return one->name; }, subject);
}

std::vector<core::Symbol> functions_of(Standalone subject) {
  return match(
      subject, [](const Scheme* one) { return one->code(); },
      [](const Assertion* one) { return std::vector{one->code}; });
}

/// If `retry` proves the claim of a subject that assumes more under `no_preimage`, then only that is open.
/// That is mere advice, so its search is a short one.
template <class Subject, class Retry>
void try_no_preimage(Subject assuming, World& world, const SolverOptions& options, const Claim& claim,
                     Attempt& attempt, const Retry& retry) {
  constexpr int kMostPauses = 20;
  if (attempt.proved || (options.certificate && options.certificate->is_replayed)) return;
  const std::vector<std::string> digests = search::unexplained_digests(world.theory());
  std::ranges::copy(digests, std::back_inserter(assuming.no_preimage));
  int pauses = 0;
  const auto give_up = [&] { return ++pauses > kMostPauses || (claim.give_up && claim.give_up()); };
  if (!digests.empty() &&
      retry(assuming, SolverOptions{.seed = options.seed}, Claim{claim.property, claim.side, give_up}).proved)
    attempt.open = {search::suggest_no_preimage(digests, attempt.open.front().location)};
}

}  // namespace

struct Proofs::OfComponent {
  /// `backend` is null for the built-in one.
  OfComponent(const Resolved& spec, const Component& component, const SolverOptions& options,
              const CertifiedBackend* backend, Route route)
      : named(backend != nullptr ? std::make_unique<NamedWorld>(spec, *backend->guess()) : nullptr),
        world(named ? named->world
                    : own_world.emplace(spec.program, symbols_of(spec.backend, spec.components))),
        plain(!named                   ? std::make_unique<Monad>(world.theory())
              : route == Route::Sealed ? std::make_unique<SealedMonad>(named->monad, backend->roles())
                                       : nullptr),
        goals(world, plain ? *plain : named->monad, spec.backend, component,
              own_state(spec, component, backend)),
        certifier(world, std::bind_front(&Views::has, &goals.views()), options) {
    if (named) named->monad.require_plain_auths();
    if (!plain) certifier.ghosts.emplace(world.theory());
    if (goals.has_state()) certifier.keepers = &keepers;
  }

  /// A member has its role only while the cells that it reads are as start-up has left them.
  std::optional<OwnState::Source> own_state(const Resolved& spec, const Component& component,
                                            const CertifiedBackend* backend) {
    if (!plain) return std::nullopt;
    Sides<std::vector<core::Symbol>> others = code_beside(spec, component);
    for (const Role& role : backend != nullptr ? backend->roles() : std::vector<Role>{})
      others[role.side()].push_back(spec.backend.kits[role.side()].further.at(role.path));
    return OwnState::Source{std::move(others), std::bind_front(&search::Keepers::guess, &keepers)};
  }

  Attempt prove(const Component& component, const Operation& operation, const Claim& claim) {
    const std::string side = claim.property == Property::Safety ? "-" + std::string(name(claim.side)) : "";
    const std::string title = fmt::format("{}.{}-{}{}{}", component.name, operation.name,
                                          name(claim.property), side, plain ? "" : "-in-place");
    Attempt own = certifier.prove(title, goals.of(operation, claim.property, claim.side),
                                  claim.property == Property::Security, claim.give_up);
    const std::optional<Goal>& upkeep = goals.upkeep(operation, claim.side);
    if (!own.proved || claim.property != Property::Safety || !upkeep) return own;
    Attempt kept = certifier.prove(title + "-state", *upkeep, false, claim.give_up);
    add_work(kept, own);
    return kept;
  }

  std::unique_ptr<NamedWorld> named;
  std::optional<World> own_world;
  World& world;
  std::unique_ptr<Monad> plain;  ///< Null if the goals are about the named backend's own monad.
  search::Keepers keepers;
  ComponentGoals goals;
  Certifier certifier;
};

struct Proofs::OfStandalone {
  template <class Subject>
  OfStandalone(const Resolved& spec, const Subject& subject, const SolverOptions& options,
               const SpecText* text = nullptr)
      : around{text, spec.program},
        goals(spec.program, subject),
        certifier(goals.world(), std::bind_front(&Views::has, &goals.views()), options) {}

  Attempt prove(const std::string& subject, const Claim& claim) {
    Attempt all{.proved = true};
    int run = 0;
    for (const Goal& goal : goals.safety()) {
      Attempt one = certifier.prove(fmt::format("{}-safety-{}", subject, ++run), goal, false, claim.give_up);
      certifier.add_skeleton(goal, around, one);
      if (!one.proved) return one;
      // A scheme's safety is an obligation of its own, and a property's is not.
      if (claim.property == Property::Safety || claim.property == Property::Holds) add_work(all, one);
    }
    if (claim.property == Property::Safety) return all;
    Attempt own = certifier.prove(
        fmt::format("{}-{}", subject, name(claim.property)), goals.of(claim.property),
        claim.property == Property::Security || claim.property == Property::Binding, claim.give_up);
    certifier.add_skeleton(goals.of(claim.property), around, own);
    add_work(own, all);
    return own;
  }

  search::Surroundings around;
  StandaloneGoals goals;
  Certifier certifier;
};

Proofs::Proofs(const Resolved& spec, SolverOptions options, const SpecText* text)
    : spec_(&spec), text_(text), options_(std::move(options)) {
  const auto has_lemmas = [](const Component& one) { return !one.lemmas.empty(); };
  const bool has_hints =
      text != nullptr && (!text->hints.empty() || std::ranges::any_of(spec.components, has_lemmas));
  if (has_hints && !(options_.certificate && options_.certificate->is_replayed))
    hints_ = std::make_unique<search::HintFiles>(*text);
  for (const Component& component : spec.components) components_[&component];
  for (const Scheme& scheme : spec.schemes) standalones_[&scheme];
  for (const Assertion& assertion : spec.assertions) standalones_[&assertion];
}

Proofs::~Proofs() = default;

const CertifiedBackend& Proofs::backend() {
  if (backend_owner_ != nullptr) return backend_owner_->backend();
  const std::scoped_lock lock(mutex_);
  if (!backend_) backend_ = std::make_unique<const CertifiedBackend>(*spec_, options_, hints_.get());
  return *backend_;
}

std::vector<MemberAttempt> Proofs::of_backend() { return backend().attempts(); }

Attempt Proofs::of_derived(const std::string& path) { return backend().of_derived(path); }

bool Proofs::checks_late() {
  const Guess* guess = spec_->backend.builtin ? nullptr : backend().guess();
  return guess != nullptr && guess->format.is_late;
}

const CertifiedBackend* Proofs::proved_backend() {
  if (spec_->backend.builtin) return nullptr;
  return backend().guess() != nullptr ? &backend() : throw logic::Malformed("the backend is not certified");
}

Proofs::OfComponent& Proofs::start(const Component& component, Route route, Routes& routes) {
  if (routes.contains(route)) return *routes[route];
  auto own = std::make_unique<OfComponent>(*spec_, component, options_, proved_backend(), route);
  if (hints_ && (!hints_->files.empty() || !component.lemmas.empty())) {
    const Resolved& copy = hints_->spec;
    const Component& same = copy.components[static_cast<std::size_t>(&component - spec_->components.data())];
    OfComponent replica(copy, same, {options_.seed}, proved_backend(), route);
    own->certifier.take(search::read_hints(hints_->files, {replica.world, &replica.goals.views(), &same},
                                           own->world.theory()));
  }
  return *(routes[route] = std::move(own));
}

/// All the goals of an operation take one route. It is sealed if its sides are safe so.
Proofs::Route Proofs::route_of(const Component& component, const Operation& operation, Routes& routes,
                               const std::function<bool()>& give_up) try {
  const auto is_safe = [&](Side side) {
    return !operation.code[side] || start(component, Route::Sealed, routes)
                                        .prove(component, operation, {Property::Safety, side, give_up})
                                        .proved;
  };
  return spec_->backend.builtin || (is_safe(Side::Prover) && is_safe(Side::Verifier)) ? Route::Sealed
                                                                                      : Route::InPlace;
} catch (const logic::Malformed&) {
  return Route::InPlace;
}

template <class Subject>
std::unique_ptr<Proofs::OfStandalone> Proofs::start(const Subject& subject,
                                                    std::vector<Subject> Resolved::*all) {
  auto own = std::make_unique<OfStandalone>(*spec_, subject, options_, text_);
  if (!hints_ || hints_->files.empty()) return own;
  const Resolved& copy = hints_->spec;
  const Subject& same = (copy.*all)[static_cast<std::size_t>(&subject - (spec_->*all).data())];
  StandaloneGoals goals(copy.program, same);
  search::Replica replica{goals.world()};
  if constexpr (std::is_same_v<Subject, Scheme>) replica.scheme = &same;
  own->certifier.take(search::read_hints(hints_->files, replica, own->goals.world().theory()));
  return own;
}

std::unique_ptr<Proofs::OfStandalone> Proofs::start(Standalone subject) {
  return match(
      subject, [&](const Scheme* one) { return start(*one, &Resolved::schemes); },
      [&](const Assertion* one) { return start(*one, &Resolved::assertions); });
}

Attempt Proofs::of_operation(const Component& component, const Operation& operation, const Claim& claim) try {
  Routes& routes = components_.at(&component);
  const Route route = route_of(component, operation, routes, claim.give_up);
  OfComponent* own = &start(component, route, routes);
  const auto prove = [&](Property property, Side side) {
    Attempt attempt = own->prove(component, operation, {property, side, claim.give_up});
    own->certifier.add_skeleton(own->goals.of(operation, property, side), {text_, spec_->program, &operation},
                                attempt);
    return attempt;
  };
  // A relation takes for granted that its sides end and return.
  for (const Side side : kSides) {
    const bool is_related = claim.property == Property::Correctness ||
                            (claim.property == Property::Security && side != Side::Prover);
    if (Attempt safety = is_related ? prove(Property::Safety, side) : Attempt{true}; !safety.proved)
      return safety;
  }
  Attempt attempt = prove(claim.property, claim.side);
  try_no_preimage(component, own->world, options_, claim, attempt,
                  [&](const Component& other, const auto& options, const Claim& brief) {
                    const auto place = static_cast<std::size_t>(&operation - component.operations.data());
                    return OfComponent(*spec_, other, options, proved_backend(), route)
                        .prove(other, other.operations[place], brief);
                  });
  for (const Operation& other : component.operations) {
    if (own->goals.has_state() && other.precondition && &other != &operation)
      attempt.assumptions.push_back(
          fmt::format("each earlier call of {} has met its `requires`", other.name));
  }
  return attempt.proved ? risk_to_state(component, *own).value_or(attempt) : attempt;
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(std::string("the prover cannot follow the code: ") + limit.what())}};
}

/// The goals take a top-level cell to hold what it held at start-up, or else to be the component's own and to
/// have an invariant. That is so if every operation is safe, and those that can write to it have the same
/// goals.
std::optional<Attempt> Proofs::risk_to_state(const Component& asking, OfComponent& own) {
  if (own.world.translator().initial_reads().empty() && !own.goals.has_state()) return std::nullopt;
  for (const Component& component : spec_->components) {
    Routes apart;
    Routes& routes = &component == &asking ? components_.at(&asking) : apart;
    for (const Operation& operation : component.operations) {
      OfComponent& other = start(component, route_of(component, operation, routes), routes);
      const bool is_unseen = &component == &asking && &other != &own && other.goals.has_state();
      for (const Side side : kSides) {
        if (!operation.code[side] ||
            (!is_unseen && other.prove(component, operation, {Property::Safety, side}).proved))
          continue;
        return Attempt{
            .open = {{.claim = fmt::format("the top-level state that this reads is left alone by `{}.{}`",
                                           component.name, operation.name),
                      .location = locate(operation.code[side]->place),
                      .advice = "prove that operation safe"}}};
      }
    }
  }
  std::vector<core::Symbol> code;
  for (const Side side : kSides) std::ranges::copy(code_of(asking, side), std::back_inserter(code));
  return risk_from_standalones(code, std::nullopt);
}

/// A scheme or a property that is safe writes to no top-level cell.
std::optional<Attempt> Proofs::risk_from_standalones(const std::vector<core::Symbol>& code,
                                                     std::optional<Standalone> asking) {
  for (const auto& [other, goals] : standalones_) {
    if (other == asking || !may_write(*spec_, functions_of(other), code) ||
        start(other)->prove(name_of(other), {Property::Safety}).proved)
      continue;
    return Attempt{.open = {{.claim = fmt::format("the top-level state that this reads is left alone by `{}`",
                                                  name_of(other)),
                             .location = locate(functions_of(other).front().place),
                             .advice = "prove that safe"}}};
  }
  return std::nullopt;
}

bool Proofs::carries_digests(const Component& component) try {
  OfComponent apart(*spec_, component, options_, proved_backend(), Route::InPlace);
  int number = 0;
  return std::ranges::all_of(apart.goals.digests_carried(), [&](const Goal& goal) {
    return apart.certifier.prove(fmt::format("{}-carried-{}", component.name, ++number), goal, false).proved;
  });
} catch (const logic::Malformed&) {
  return false;
}

void Proofs::release(const Component& component) { components_.at(&component).clear(); }

Attempt Proofs::of_standalone(Standalone subject, const Claim& claim) try {
  std::unique_ptr<OfStandalone>& own = standalones_.at(subject);
  if (!own) own = start(subject);
  Attempt attempt = own->prove(name_of(subject), claim);
  if (attempt.proved && !own->goals.world().translator().initial_reads().empty()) {
    if (shares_state(*spec_, functions_of(subject)))
      return {.open = {stopped(
                  "it may read top-level state to which the backend, a component or a client writes")}};
    if (const auto risk = risk_from_standalones(functions_of(subject), subject)) return *risk;
  }
  if (const auto* scheme = std::get_if<const Scheme*>(&subject)) {
    try_no_preimage(**scheme, own->goals.world(), options_, claim, attempt,
                    [&](const Scheme& other, const auto& options, const Claim& brief) {
                      return OfStandalone(*spec_, other, options).prove(other.name, brief);
                    });
  }
  return attempt;
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(std::string("the prover cannot follow the code: ") + limit.what())}};
}

}  // namespace authcheck::checker
