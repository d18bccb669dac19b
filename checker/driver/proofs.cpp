#include "checker/driver/proofs.h"

#include <fmt/format.h>

#include "checker/certificate/certificate.h"
#include "checker/driver/backend_proof.h"
#include "checker/driver/certifier.h"
#include "checker/search/explain/digests.h"
#include "checker/search/hints/reader.h"
#include "checker/trusted/ledger/ledger.h"
#include "model/base/overloaded.h"
#include "obligations/component/derive.h"
#include "obligations/component/standalone.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

void add_work(Attempt& attempt, const Attempt& other) {
  attempt.queries += other.queries;
  attempt.solver_time += other.solver_time;
  std::ranges::copy(other.explanation, std::back_inserter(attempt.explanation));
}

/// If `retry` proves the claim of a subject that assumes more under `no_preimage`, then only that is open.
template <class Subject, class Retry>
void try_no_preimage(Subject assuming, World& world, const SolverOptions& options, Attempt& attempt,
                     const Retry& retry) {
  if (attempt.proved || (options.certificate && options.certificate->is_replayed)) return;
  const std::vector<std::string> digests = search::unexplained_digests(world.theory());
  std::ranges::copy(digests, std::back_inserter(assuming.no_preimage));
  if (!digests.empty() && retry(assuming, SolverOptions{.seed = options.seed}).proved)
    attempt.open = {search::suggest_no_preimage(digests, attempt.open.front().location)};
}

}  // namespace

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

  Attempt prove(const std::string& subject, const Claim& claim) {
    Attempt all{.proved = true};
    int run = 0;
    for (const Goal& goal : goals.safety()) {
      Attempt one = certifier.prove(fmt::format("{}-safety-{}", subject, ++run), goal, false, claim.give_up);
      if (!one.proved) return one;
      // A scheme's safety is an obligation of its own, and a property's is not.
      if (claim.property == Property::Safety || claim.property == Property::Holds) add_work(all, one);
    }
    if (claim.property == Property::Safety) return all;
    Attempt own = certifier.prove(
        fmt::format("{}-{}", subject, name(claim.property)), goals.of(claim.property),
        claim.property == Property::Security || claim.property == Property::Binding, claim.give_up);
    add_work(own, all);
    return own;
  }

  StandaloneGoals goals;
  Certifier certifier;
};

Proofs::Proofs(const Resolved& spec, SolverOptions options, const SpecText* text)
    : spec_(&spec), options_(std::move(options)) {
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

std::vector<MemberAttempt> Proofs::of_backend() try {
  backend_ = std::make_unique<CertifiedBackend>(*spec_, options_, hints_.get());
  has_backend_failed_ = backend_->monad() == nullptr;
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
  if (has_backend_failed_) throw logic::Malformed("the backend is not certified");
  std::unique_ptr<CertifiedBackend> own = (std::scoped_lock(mutex_), std::move(backend_));
  if (!own) own = std::make_unique<CertifiedBackend>(*spec_, options_, hints_.get());
  if (own->monad() == nullptr) throw logic::Malformed("the backend is not certified");
  if (!own->monad()->suits_operations())
    throw logic::Malformed("the backend's `auth` is not a value and its digest");
  return own;
}

std::unique_ptr<Proofs::OfComponent> Proofs::start(const Component& component) {
  auto own = std::make_unique<OfComponent>(*spec_, component, options_, take_backend());
  if (!hints_ || (hints_->files.empty() && component.lemmas.empty())) return own;
  const Resolved& copy = hints_->spec;
  const Component& same = copy.components[static_cast<std::size_t>(&component - spec_->components.data())];
  const SolverOptions silent{options_.seed};
  OfComponent replica(
      copy, same, silent,
      own->backend ? std::make_unique<CertifiedBackend>(copy, silent, hints_.get()) : nullptr);
  own->certifier.take(
      search::read_hints(hints_->files, {replica.world, &replica.goals.views(), &same}, own->world.theory()));
  return own;
}

template <class Subject>
std::unique_ptr<Proofs::OfStandalone> Proofs::start(const Subject& subject,
                                                    std::vector<Subject> Resolved::*all) {
  auto own = std::make_unique<OfStandalone>(*spec_, subject, options_);
  if (!hints_ || hints_->files.empty()) return own;
  const Resolved& copy = hints_->spec;
  StandaloneGoals replica(copy.program,
                          (copy.*all)[static_cast<std::size_t>(&subject - (spec_->*all).data())]);
  own->certifier.take(search::read_hints(hints_->files, {replica.world()}, own->goals.world().theory()));
  return own;
}

Attempt Proofs::of_operation(const Component& component, const Operation& operation, const Claim& claim) try {
  std::unique_ptr<OfComponent>& own = components_.at(&component);
  if (!own) own = start(component);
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
  try_no_preimage(component, own->world, options_, attempt, [&](const Component& other, const auto& options) {
    const auto place = static_cast<std::size_t>(&operation - component.operations.data());
    return OfComponent(*spec_, other, options, take_backend()).prove(other, other.operations[place], claim);
  });
  return attempt.proved ? risk_to_state(component, *own).value_or(attempt) : attempt;
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(limit.what())}};
}

/// The goals take a top-level cell to hold what it held at start-up. That is so if every operation is safe,
/// since a safe one writes to none.
std::optional<Attempt> Proofs::risk_to_state(const Component& asking, OfComponent& own) {
  if (own.world.translator().initial_reads().empty()) return std::nullopt;
  for (const Component& component : spec_->components) {
    const std::unique_ptr<OfComponent> apart = &component == &asking ? nullptr : start(component);
    OfComponent& other = apart ? *apart : own;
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

bool Proofs::carries_digests(const Component& component) try {
  OfComponent apart(*spec_, component, options_, take_backend());
  int number = 0;
  return std::ranges::all_of(apart.goals.digests_carried(), [&](const Goal& goal) {
    return apart.certifier.prove(fmt::format("{}-carried-{}", component.name, ++number), goal, false).proved;
  });
} catch (const logic::Malformed&) {
  return false;
}

void Proofs::release(const Component& component) { components_.at(&component).reset(); }

Attempt Proofs::of_standalone(Standalone subject, const Claim& claim) try {
  std::unique_ptr<OfStandalone>& own = standalones_.at(subject);
  if (!own)
    own = match(
        subject, [&](const Scheme* one) { return start(*one, &Resolved::schemes); },
        [&](const Assertion* one) { return start(*one, &Resolved::assertions); });
  Attempt attempt = own->prove(std::visit([](const auto* one) { return one->name; }, subject), claim);
  if (const auto* scheme = std::get_if<const Scheme*>(&subject)) {
    try_no_preimage(**scheme, own->goals.world(), options_, attempt,
                    [&](const Scheme& other, const auto& options) {
                      return OfStandalone(*spec_, other, options).prove(other.name, claim);
                    });
  }
  return attempt;
} catch (const logic::Malformed& limit) {
  return {.open = {stopped(limit.what())}};
}

}  // namespace authcheck::checker
