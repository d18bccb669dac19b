#include "checker/prove/operation.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/backend/prove.h"
#include "checker/prove/goals/goals.h"
#include "checker/prove/prove.h"
#include "checker/solver/z3_oracle.h"
#include "model/base/sha256.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

constexpr std::int64_t kWorkPerPause = 150'000;

Attempt not_proved(std::string claim, std::string advice = {}, const Place& place = {}) {
  return {.open = {{.claim = std::move(claim),
                    .location = place.source != nullptr ? locate(place) : Location{},
                    .advice = std::move(advice)}}};
}

}  // namespace

/// All that the proofs about one component share.
class OperationProver::Workshop {
 public:
  Workshop(const Resolved& spec, const SolverOptions& options)
      : oracle_(options),
        engine_(oracle_),
        world_(engine_, spec.program, spec.backend, spec.components),
        shapes_(engine_),
        prover_(engine_) {
    // This comes first, so that all the components of a spec get the same invariant.
    if (!spec.backend.builtin) backend_.emplace(world_, prover_);
    monad_ = backend_ ? backend_->monad() : plain_monad_.get();
  }

  std::vector<MemberAttempt> backend_attempts() {
    std::vector<MemberAttempt> attempts = backend_.value().attempts();
    charge_solver(attempts.front().attempt);
    return attempts;
  }

  /// From then on it serves this component alone, since it assumes what the component does.
  void dedicate(const Component& component) {
    if (std::exchange(dedicated_, true)) return;
    engine_.decoders.enabled = true;
    engine_.no_preimage.insert(component.no_preimage.begin(), component.no_preimage.end());
    try {
      relation_ = std::make_unique<Relation>(world_, component);
      if (monad_ == nullptr) throw symbolic::Stuck("the backend is not proved");
    } catch (const symbolic::Stuck& stuck) {
      obstacle_ = Attempt{.open = {stopped(stuck.what(), stuck.place)}};
      return;
    }
    for (const Lemma& lemma : component.lemmas) {
      const Attempt attempt = prover_.prove_lemma(lemma_goal(world_, shapes_, lemma));
      std::ranges::copy(attempt.explanation, std::back_inserter(explanation_));
      if (!attempt.proved) std::ranges::copy(attempt.open, std::back_inserter(open_lemmas_));
    }
  }

  Attempt prove(const Operation& operation, Property property, Side side) {
    if (obstacle_) return *obstacle_;
    OperationGoals& goals =
        goals_.try_emplace(&operation, world_, *relation_, *monad_, operation).first->second;
    Attempt attempt = property == Property::Safety     ? safety(operation, goals, side)
                      : property == Property::Security ? prover_.prove(goals.security())
                                                       : prover_.prove(goals.correctness());
    if (attempt.proved && property != Property::Safety) check_vacuity(operation, goals, property, attempt);
    if (attempt.proved) check_no_preimage(attempt);
    for (const OpenGoal& lemma : open_lemmas_) {
      if (!attempt.proved) attempt.open.push_back(lemma);
      attempt.warnings.push_back(
          fmt::format("a lemma is not used, since it is not shown that {}", lemma.claim));
    }
    charge_solver(attempt);
    return attempt;
  }

  Attempt prove_unless(const std::function<bool()>& give_up, const Operation& operation, Property property,
                       Side side) {
    if (!give_up) return prove(operation, property, side);
    bool dropped = false;
    const int setbacks = prover_.setbacks();
    engine_.interrupted = [&, next = engine_.terms.work() + kWorkPerPause]() mutable {
      if (dropped || engine_.terms.work() < next) return dropped;
      // A proof that is going well is seldom of something false.
      next += prover_.setbacks() > setbacks ? kWorkPerPause : 3 * kWorkPerPause;
      return dropped = give_up();
    };
    Attempt attempt = prove(operation, property, side);
    engine_.interrupted = nullptr;
    if (!dropped || attempt.proved) return attempt;
    return not_proved("this holds: the proof was not finished, since the operation has a fault",
                      "mend that first");
  }

  Attempt prove_digests_carried() {
    if (obstacle_) return *obstacle_;
    Attempt attempt = prover_.prove(relation_->digests_are_carried(*monad_));
    const Monad* wider = attempt.proved || !backend_ ? nullptr : backend_->monad_for_any_digest();
    return wider != nullptr ? prover_.prove(relation_->digests_are_carried(*wider)) : attempt;
  }

  /// The constants that a proof has had to take for digests, though nothing is known to have them.
  [[nodiscard]] std::vector<std::string> unexplained_digests() const {
    std::vector<std::string> constants;
    for (const auto& [constant, computed] : engine_.constant_digests) {
      if (!has_preimage(constant) && !engine_.no_preimage.contains(constant)) constants.push_back(constant);
    }
    return constants;
  }

  [[nodiscard]] bool reads_shared_state(const Operation& operation) const {
    const auto goals = goals_.find(&operation);
    return goals != goals_.end() && goals->second.reads_shared_state();
  }

  /// A top-level cell keeps its contents if no operation of the spec writes to one, which safety includes.
  std::optional<Attempt> risk_to_state(const Component& component) {
    dedicate(component);
    for (const Operation& operation : component.operations) {
      for (const Side side : kSides) {
        if (!operation.code[side] || prove(operation, Property::Safety, side).proved) continue;
        return not_proved(fmt::format("the top-level state that this reads is left alone by `{}.{}`",
                                      component.name, operation.name),
                          "prove that operation safe", operation.code[side]->place);
      }
    }
    return std::nullopt;
  }

 private:
  void charge_solver(Attempt& attempt) {
    attempt.queries = oracle_.queries() - std::exchange(queries_, oracle_.queries());
    attempt.solver_time = oracle_.time() - std::exchange(solver_time_, oracle_.time());
  }

  Attempt safety(const Operation& operation, OperationGoals& goals, Side side) {
    if (side == Side::Prover) {
      if (!agreement_) agreement_ = prover_.prove(relation_->prover_agrees());
      if (!agreement_->proved) return *agreement_;
    }
    const auto [known, is_new] = safety_.try_emplace({&operation, side});
    if (is_new) known->second = prover_.prove(goals.safety(side));
    return known->second;
  }

  [[nodiscard]] bool has_preimage(const std::string& digest) const {
    const auto met = engine_.constant_digests.find(digest);
    return engine_.preimages.contains(digest) || (met != engine_.constant_digests.end() && met->second);
  }

  /// An assumption that is known to be false would prove anything.
  void check_no_preimage(Attempt& attempt) const {
    for (const std::string& constant : engine_.no_preimage) {
      if (!has_preimage(constant)) continue;
      attempt = not_proved(
          fmt::format("nothing that is hashed has the digest {}, but the code hashes such a string",
                      hex(constant)),
          "take it out of `no_preimage:`");
    }
  }

  void check_vacuity(const Operation& operation, OperationGoals& goals, Property property, Attempt& attempt) {
    const auto& condition = property == Property::Correctness && operation.provable_when
                                ? operation.provable_when
                                : operation.precondition;
    if (condition && !prover_.finds_violation(goals.never_applies(property))) {
      if (prover_.prove(goals.never_applies(property)).proved) {
        attempt =
            not_proved(fmt::format("`{}` is ever true: it is false for all arguments, so nothing was checked",
                                   condition->place.source->text),
                       "weaken the precondition", condition->place);
        return;
      }
      attempt.warnings.push_back(fmt::format("no small arguments meet `{}`, so this may say nothing",
                                             condition->place.source->text));
    }
    // With a prover, correctness shows that some run accepts.
    if (property == Property::Security && !operation.code.prover &&
        !prover_.finds_violation(goals.never_accepts())) {
      attempt.warnings.emplace_back("the verifier accepts no small proof, so this may say nothing");
    }
  }

  Z3Oracle oracle_;
  symbolic::Engine engine_;
  World world_;
  IdealShapes shapes_;
  Prover prover_;
  bool dedicated_ = false;
  std::unique_ptr<Relation> relation_;
  std::optional<BackendProof> backend_;
  std::unique_ptr<Monad> plain_monad_ = plain_monad();
  const Monad* monad_ = nullptr;
  std::optional<Attempt> obstacle_;
  std::optional<Attempt> agreement_;
  std::vector<OpenGoal> open_lemmas_;
  std::vector<std::string> explanation_;
  std::map<const Operation*, OperationGoals> goals_;
  std::map<std::pair<const Operation*, Side>, Attempt> safety_;
  std::size_t queries_ = 0;
  std::chrono::duration<double> solver_time_{};
};

OperationProver::OperationProver(const Resolved& spec, SolverOptions options)
    : spec_(&spec), options_(std::move(options)) {
  for (const Component& component : spec.components) workshops_.emplace(&component, nullptr);
}

OperationProver::~OperationProver() = default;

std::vector<MemberAttempt> OperationProver::prove_backend() {
  auto made = std::make_unique<Workshop>(*spec_, options_);
  std::vector<MemberAttempt> attempts = made->backend_attempts();
  if (!spec_->components.empty()) workshops_.at(spec_->components.data()) = std::move(made);
  return attempts;
}

OperationProver::Workshop& OperationProver::workshop(const Component& component) {
  std::unique_ptr<Workshop>& made = workshops_.at(&component);
  if (!made) made = std::make_unique<Workshop>(*spec_, options_);
  made->dedicate(component);
  return *made;
}

void OperationProver::release(const Component& component) { workshops_.at(&component).reset(); }

/// Another component gets a fresh workshop, so that the answer does not depend on how far its own has got.
std::optional<Attempt> OperationProver::state_at_risk(const Component& asking) {
  const auto risk_from_other = [&](const Component& other) {
    const std::scoped_lock lock(risks_mutex_);
    if (!risks_.contains(&other)) risks_.emplace(&other, Workshop(*spec_, options_).risk_to_state(other));
    return risks_.at(&other);
  };
  for (const Component& component : spec_->components) {
    auto risk = &component == &asking ? workshop(asking).risk_to_state(asking) : risk_from_other(component);
    if (risk) return risk;
  }
  return std::nullopt;
}

Attempt OperationProver::prove(const Component& component, const Operation& operation, Property property,
                               Side side, const std::function<bool()>& give_up) {
  Attempt attempt = workshop(component).prove_unless(give_up, operation, property, side);
  const auto retry = [&](Workshop& other) {
    return other.prove_unless(give_up, operation, property, side).proved;
  };
  if (!attempt.proved) suggest_no_preimage(component, retry, attempt);
  if (!attempt.proved || !workshop(component).reads_shared_state(operation)) return attempt;
  return state_at_risk(component).value_or(attempt);
}

/// The second try has a workshop of its own, so that nothing which rests on the assumption is kept.
void OperationProver::suggest_no_preimage(const Component& component,
                                          const std::function<bool(Workshop&)>& retry, Attempt& attempt) {
  Component assuming = component;
  std::vector<std::string> spelt;
  for (const std::string& constant : workshop(component).unexplained_digests()) {
    assuming.no_preimage.push_back(constant);
    spelt.push_back('"' + hex(constant) + '"');
  }
  if (spelt.empty()) return;
  Workshop other(*spec_, options_);
  other.dedicate(assuming);
  if (!retry(other)) return;
  attempt.open = {
      {.claim = fmt::format("no string that is really hashed has the digest {}", fmt::join(spelt, " or ")),
       .location = attempt.open.front().location,
       .advice = fmt::format("nothing else is open; to assume it, add `no_preimage: [{}]` to the component",
                             fmt::join(spelt, ", "))}};
}

/// In a workshop of its own, since clients are linked beside the proofs of operations.
Attempt OperationProver::prove_digests_carried(const Component& component) const {
  Workshop apart(*spec_, options_);
  apart.dedicate(component);
  return apart.prove_digests_carried();
}

}  // namespace authcheck::checker
