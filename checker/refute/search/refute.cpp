#include "checker/refute/refute.h"

#include "checker/refute/search/clients.h"
#include "checker/refute/search/hunt.h"

namespace authcheck::checker {

Search refute(const core::Program& program, const obligations::Backend& backend, const Target& target,
              const std::set<obligations::Property>& properties, Effort effort, const Listener& listener) {
  const refuter::Subject subject(program, backend, target);
  refuter::Campaign campaign(subject, properties, effort, listener);
  for (const auto& [property, input] : listener.inputs) campaign.recall(property, input);
  if (effort == Effort::Recall) return std::move(campaign).result();
  if (subject.is(refuter::Subject::Kind::Backend)) {
    refuter::try_clients(campaign, effort);
  } else {
    refuter::hunt(campaign);
  }
  return std::move(campaign).result();
}

}  // namespace authcheck::checker
