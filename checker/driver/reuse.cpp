#include "checker/driver/reuse.h"

#include <fmt/format.h>

namespace authcheck::checker {

using namespace obligations;

namespace {

SolverOptions with_certificate(SolverOptions options, std::shared_ptr<Certificate> certificate) {
  options.certificate = std::move(certificate);
  return options;
}

}  // namespace

std::shared_ptr<const Certificate> Pool::join(const std::string& claim,
                                              std::shared_ptr<const Certificate> own,
                                              std::promise<void>& work) {
  std::unique_lock lock(mutex_);
  const auto [entry, is_first] = claims_.try_emplace(claim, std::move(own), work.get_future());
  if (is_first) return nullptr;
  const auto [proofs, done] = entry->second;
  lock.unlock();
  done.wait();
  return proofs;
}

Reuse::Reuse(const Resolved& spec, const SolverOptions& options, std::shared_ptr<Proofs> searching,
             const Known& known)
    : pool_(known.pool),
      known_(std::make_shared<Certificate>(true, options.certificate)),
      searching_(std::move(searching)),
      replaying_(spec, with_certificate(options, known_)) {
  replaying_.share_backend(*searching_);
  if (known.cached) known_->take(*known.cached);
}

Attempt Reuse::prove(const void* subject, const std::string& prefix, const Claim& claim, const Prove& prove) {
  std::unique_lock lock(mutex_);
  auto& replayed = replayed_[subject];
  lock.unlock();
  if (!known_->starting_with(prefix).empty()) {
    if (Attempt attempt = prove(replaying_, claim); attempt.proved) {
      replayed.emplace_back(prove, Claim{claim.property, claim.side});
      return attempt;
    }
  }
  // A search needs the lemmas that it finds for the earlier claims.
  for (auto& [again, earlier] : std::exchange(replayed, {}))
    again(*searching_, {earlier.property, earlier.side, claim.give_up});
  return prove(*searching_, claim);
}

Attempt Reuse::of_operation(const Component& component, const Operation& operation, const Claim& claim) {
  const std::string prefix = fmt::format("{}.{}-", component.name, operation.name);
  std::promise<void> work;
  if (pool_) {
    std::string key = fmt::format("{}{}-{}", prefix, name(claim.property), name(claim.side));
    for (const Side side : kSides)
      key += operation.code[side] ? to_string(locate(operation.code[side]->place)) : "";
    if (const auto other = pool_->join(key, known_->onward, work)) known_->take(*other, prefix);
  }
  return prove(&component, prefix, claim, [&](Proofs& proofs, const Claim& one) {
    return proofs.of_operation(component, operation, one);
  });
}

Attempt Reuse::of_standalone(Standalone subject, const Claim& claim) {
  const auto prove_own = [subject](Proofs& proofs, const Claim& one) {
    return proofs.of_standalone(subject, one);
  };
  return std::visit([&](const auto* own) { return prove(own, own->name + '-', claim, prove_own); }, subject);
}

void Reuse::release(const Component& component) {
  replaying_.release(component);
  searching_->release(component);
}

}  // namespace authcheck::checker
