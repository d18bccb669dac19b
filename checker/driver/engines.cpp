#include "checker/driver/engines.h"

#include "checker/prove/operation.h"
#include "checker/trusted/ledger/link.h"

namespace authcheck::checker {

Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options) {
  const auto prover = std::make_shared<OperationProver>(resolved, options);
  Engines engines;
  engines.refute = std::bind_front(refute, std::cref(resolved.program), std::cref(resolved.backend));
  engines.prove_operation = [prover](const auto& component, const auto& operation, const Claim& claim) {
    return prover->prove(component, operation, claim.property, claim.side, claim.give_up);
  };
  engines.release = [prover](const auto& component) { prover->release(component); };
  engines.prove_backend = [prover] { return prover->prove_backend(); };
  engines.link = [&, prover](const obligations::ClientText& client, Finding& finding) {
    link_client(text, resolved, client, *prover, finding);
  };
  return engines;
}

}  // namespace authcheck::checker
