#include "checker/driver/engines.h"

#include "checker/certificate/certificate.h"
#include "checker/driver/proofs.h"
#include "checker/prove/operation.h"
#include "checker/trusted/ledger/link.h"

namespace authcheck::checker {

Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options) {
  const auto prover = std::make_shared<OperationProver>(resolved, options);
  Engines engines;
  engines.refute = std::bind_front(refute, std::cref(resolved.program), std::cref(resolved.backend));
  const auto proofs = std::make_shared<Proofs>(resolved, options);
  engines.prove_operation = [prover, proofs](const auto& component, const auto& operation,
                                             const Claim& claim) {
    if (getenv("AC_KERNEL")) return proofs->of_operation(component, operation, claim);  // DEBUG
    return prover->prove(component, operation, claim.property, claim.side, claim.give_up);
  };
  engines.release = [prover, proofs](const auto& component) {
    prover->release(component), proofs->release(component);
  };
  if (getenv("AC_KERNEL")) engines.refute = [](const auto&...) { return Search{}; };  // DEBUG
  engines.prove_standalone = std::bind_front(&Proofs::of_standalone, proofs);
  engines.prove_backend = [prover, proofs] {
    const std::vector<MemberAttempt> certified = proofs->of_backend();
    return certified.empty() ? prover->prove_backend() : certified;
  };
  engines.link = [&, prover](const obligations::ClientText& client, Finding& finding) {
    link_client(text, resolved, client, *prover, finding);
  };
  if (!options.certificate) return engines;

  // Only what the kernel has proved has a certificate.
  const bool is_replay = options.certificate->is_replayed;
  engines.prove_operation = [proofs, is_replay, other = engines.prove_operation](const auto&... asked) {
    const Attempt attempt = proofs->of_operation(asked...);
    return attempt.proved || is_replay ? attempt : other(asked...);
  };
  if (is_replay) engines.refute = nullptr, engines.prove_backend = [proofs] { return proofs->of_backend(); };
  return engines;
}

}  // namespace authcheck::checker
