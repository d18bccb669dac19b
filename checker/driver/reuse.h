// Tries the proofs that are known, from the cache or from another spec of the run, before any is searched
// for.
#pragma once

#include <future>

#include "checker/certificate/certificate.h"
#include "checker/driver/proofs.h"

namespace authcheck::checker {

/// The claims that the specs of a run have taken up. One that several have in common is searched for once.
class Pool {
 public:
  /// The first to come gets null, and holds `work` until its proofs are in `own`. The others wait for that.
  std::shared_ptr<const Certificate> join(const std::string& claim, std::shared_ptr<const Certificate> own,
                                          std::promise<void>& work);

 private:
  std::mutex mutex_;
  std::map<std::string, std::pair<std::shared_ptr<const Certificate>, std::shared_future<void>>> claims_;
};

/// Either may be null.
struct Known {
  std::shared_ptr<const Certificate> cached;
  std::shared_ptr<Pool> pool;
};

/// A proof is replayed in a theory of its own. So a search goes the same way whatever is known, and a proof
/// that does not fit costs only time. Calls may be made at once, unless they are about one subject.
class Reuse {
 public:
  /// Each proof that holds goes to the certificate of `options`, which is that of `searching`.
  Reuse(const obligations::Resolved& spec, const SolverOptions& options, std::shared_ptr<Proofs> searching,
        const Known& known);

  Attempt of_operation(const obligations::Component& component, const obligations::Operation& operation,
                       const Claim& claim);
  Attempt of_standalone(Standalone subject, const Claim& claim);
  void release(const obligations::Component& component);

 private:
  using Prove = std::function<Attempt(Proofs&, const Claim&)>;
  Attempt prove(const void* subject, const std::string& prefix, const Claim& claim, const Prove& prove);

  std::shared_ptr<Pool> pool_;
  std::shared_ptr<Certificate> known_;
  std::shared_ptr<Proofs> searching_;
  Proofs replaying_;
  std::mutex mutex_;
  std::map<const void*, std::vector<std::pair<Prove, Claim>>> replayed_;  ///< Since a subject's last search.
};

}  // namespace authcheck::checker
