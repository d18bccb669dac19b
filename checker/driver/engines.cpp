#include "checker/driver/engines.h"

#include "checker/certificate/certificate.h"
#include "checker/driver/proofs.h"
#include "checker/prove/operation.h"
#include "checker/trusted/ledger/link.h"

namespace authcheck::checker {

namespace {

/// Puts the older rules of `checker/prove` beside the kernel. For an operation they go first, unless the
/// kernel's own proofs or queries are asked for. It goes when they do.
void add_older_rules(Engines& engines, const std::shared_ptr<OperationProver>& older,
                     const SolverOptions& options, bool has_hints) {
  constexpr int kPausesInSecondPlace = 4;
  const bool is_kernel_first =
      has_hints || options.certificate || options.second_solver || !options.smt_folder.empty();
  engines.prove_operation = [=, kernel = engines.prove_operation](const auto& component,
                                                                  const auto& operation, const Claim& claim) {
    Attempt own = is_kernel_first ? kernel(component, operation, claim) : Attempt{};
    if (own.proved) return own;
    const auto has_fault = [&] { return claim.give_up && claim.give_up(); };
    Attempt first = older->prove(component, operation, claim.property, claim.side, claim.give_up);
    if (has_hints && !first.proved) return own;
    if (has_hints) std::ranges::copy(own.warnings, std::back_inserter(first.warnings));
    // No other proof mends an assumption that they have shown to be false.
    const auto is_vacuous = [](const OpenGoal& goal) {
      return goal.advice.starts_with("weaken the") || goal.advice.starts_with("take it out");
    };
    if (first.proved || is_kernel_first || std::ranges::any_of(first.open, is_vacuous) || has_fault())
      return first;
    int pauses = 0;
    const auto give_up = [&] { return has_fault() || ++pauses > kPausesInSecondPlace; };
    Attempt second = kernel(component, operation, {claim.property, claim.side, give_up});
    return second.proved ? second : first;
  };
  engines.prove_backend = [older, kernel = engines.prove_backend] {
    const std::vector<MemberAttempt> certified = kernel();
    if (certified.front().attempt.proved) return certified;
    const std::vector<MemberAttempt> own = older->prove_backend();
    return std::ranges::all_of(own, &Attempt::proved, &MemberAttempt::attempt) ? own : certified;
  };
  engines.release = [older, kernel = engines.release](const auto& component) {
    older->release(component), kernel(component);
  };
}

}  // namespace

Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options) {
  const auto prover = std::make_shared<OperationProver>(resolved, options);
  Engines engines;
  engines.refute = std::bind_front(refute, std::cref(resolved.program), std::cref(resolved.backend));
  const auto proofs = std::make_shared<Proofs>(resolved, options, &text);
  engines.prove_operation = std::bind_front(&Proofs::of_operation, proofs);
  engines.release = std::bind_front(&Proofs::release, proofs);
  if (getenv("AC_KERNEL")) engines.refute = [](const auto&...) { return Search{}; };  // DEBUG
  engines.prove_standalone = std::bind_front(&Proofs::of_standalone, proofs);
  engines.prove_backend = std::bind_front(&Proofs::of_backend, proofs);
  engines.link = [&, prover, proofs](const obligations::ClientText& client, Finding& finding) {
    const auto carries = [&](const obligations::Component& component) {
      return proofs->carries_digests(component) || prover->prove_digests_carried(component).proved;
    };
    link_client(text, resolved, client, carries, finding);
  };
  if (getenv("AC_KERNEL")) return engines;  // DEBUG
  if (options.certificate && options.certificate->is_replayed) {
    engines.refute = nullptr;
  } else {
    add_older_rules(engines, prover, options, !text.hints.empty());
  }
  return engines;
}

}  // namespace authcheck::checker
