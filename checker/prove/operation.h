// Proves the backend and the operations of one spec.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "checker/driver/engines.h"

namespace authcheck::checker {

/// Calls about different components may be made at once, but none during `prove_backend`.
class OperationProver {
 public:
  /// The spec must outlive the prover.
  explicit OperationProver(const obligations::Resolved& spec, SolverOptions options = {});
  ~OperationProver();

  /// For a spec that names a backend.
  std::vector<MemberAttempt> prove_backend();

  /// It assumes that the backend is proved. `side` is for safety alone. `give_up` is asked now and then.
  Attempt prove(const obligations::Component& component, const obligations::Operation& operation,
                obligations::Property property, obligations::Side side = obligations::Side::Verifier,
                const std::function<bool()>& give_up = {});

  /// That generic code may put the values under the component's `digests:` inside other data.
  [[nodiscard]] Attempt prove_digests_carried(const obligations::Component& component) const;

  /// Frees what the proofs about a component have built.
  void release(const obligations::Component& component);

 private:
  class Workshop;
  Workshop& workshop(const obligations::Component& component);
  std::optional<Attempt> state_at_risk(const obligations::Component& asking);
  void suggest_no_preimage(const obligations::Component& component,
                           const std::function<bool(Workshop&)>& retry, Attempt& attempt);

  const obligations::Resolved* spec_;
  SolverOptions options_;
  /// It has all its keys from the start. The first component takes over the one that proved the backend.
  std::map<const obligations::Component*, std::unique_ptr<Workshop>> workshops_;
  std::mutex risks_mutex_;
  std::map<const obligations::Component*, std::optional<Attempt>> risks_;
};

}  // namespace authcheck::checker
