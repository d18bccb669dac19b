#include "checker/search/backend/guesser.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;

Guesser::Guesser(BackendWorld& world)
    : format_(guess_format(world, world.backend)), layouts_(guess_layouts(world, format_)) {}

bool Guesser::mend(const std::string& member, const std::vector<Property>& properties) {
  auto& [guess, joints] = layouts_;
  const bool is_joint = properties == std::vector{Property::Correctness};
  if (member == std::string(kEvidence) + "auth" || (guess.format.is_untyped && member.starts_with(kEvidence)))
    return std::exchange(guess.format.digests, format_.exact_digests) != format_.exact_digests;
  if (member.starts_with(kEvidence)) return false;
  if (member == "unauth" && !is_joint && guess.format.refusals.empty()) {
    // An exception that is no rejection has to be out of the reader's reach.
    std::ranges::copy_if(format_.refusals, std::back_inserter(guess.format.refusals),
                         [&, &names = guess.exceptions](Term one) {
                           return one->symbol != kRaised || contains(names, one[0][0]);
                         });
    return !guess.format.refusals.empty();
  }
  const auto next = std::ranges::find(joints, guess.joint) + 1;
  return is_joint && next != joints.end() && (guess.joint = *next, true);
}

}  // namespace authcheck::checker::search
