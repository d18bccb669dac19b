#include "checker/driver/backend_proof.h"

#include "checker/driver/queries.h"
#include "checker/search/backend/explain.h"
#include "obligations/component/derive.h"

namespace authcheck::checker {

using namespace obligations;

CertifiedBackend::CertifiedBackend(const Resolved& spec, const SolverOptions& options)
    : world(spec.program, symbols_of(spec.backend, spec.components)),
      backend_(spec.backend),
      solver_(options.seed, query_observer(options)),
      outcome_(search::certify_backend(world, spec.backend, solver_, kernel_)) {}

NamedMonad* CertifiedBackend::monad() const {
  const auto proves = [](const Proved& proof, const BackendGoals::Entry& entry) {
    return &proof.goal() == &entry.goal;
  };
  return outcome_.goals && std::ranges::equal(outcome_.proofs, outcome_.goals->all(), proves)
             ? &outcome_.goals->monad()
             : nullptr;
}

std::vector<MemberAttempt> CertifiedBackend::attempts() const {
  std::vector<MemberAttempt> all;
  if (monad() == nullptr) return all;
  for (std::size_t i = 0; i < outcome_.proofs.size(); ++i) {
    const BackendGoals::Entry& entry = outcome_.goals->all()[i];
    const auto [queries, time] = outcome_.costs[i];
    for (const Property property : entry.properties)
      all.push_back({entry.member, property, {.proved = true, .queries = queries, .solver_time = time}});
  }
  for (auto& [member, lines] : search::explain(monad()->guess, backend_)) {
    all.push_back({member,
                   member == "unauth" ? Property::Correctness : Property::Safety,
                   {.proved = true, .explanation = std::move(lines)}});
  }
  return all;
}

}  // namespace authcheck::checker
