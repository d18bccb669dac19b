#include "checker/driver/engines.h"

#include "checker/prove/operation.h"
#include "checker/refute/backend/search.h"
#include "checker/trusted/ledger/link.h"

namespace authcheck::checker {

Engines make_engines(const obligations::SpecText& text, const obligations::Resolved& resolved,
                     const SolverOptions& options) {
  const auto prover = std::make_shared<OperationProver>(resolved, options);
  Engines engines;
  engines.refute_operation = [&](const auto& component, const auto& operation, const auto& properties,
                                 Effort effort, const Listener& listener) {
    return refute(resolved.program, resolved.backend, component, operation, properties, effort, listener);
  };
  engines.prove_operation = [prover](const auto& component, const auto& operation, const Claim& claim) {
    return prover->prove(component, operation, claim.property, claim.side, claim.give_up);
  };
  engines.release = [prover](const auto& component) { prover->release(component); };
  engines.refute_backend = [&](Effort effort, const Listener& listener) {
    using obligations::Property;
    return refute_backend(resolved.program, resolved.backend, effort,
                          {Property::Safety, Property::Security, Property::Correctness}, listener);
  };
  engines.prove_backend = [prover] { return prover->prove_backend(); };
  engines.link = [&, prover](const obligations::ClientText& client, Finding& finding) {
    link_client(text, resolved, client, *prover, finding);
  };
  return engines;
}

}  // namespace authcheck::checker
