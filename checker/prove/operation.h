// Proves the operations of one spec.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "checker/prove/attempt.h"
#include "obligations/obligation.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

class OperationProver {
 public:
  /// The spec must outlive the prover.
  explicit OperationProver(const obligations::Resolved& spec, std::string smt_folder = "");
  ~OperationProver();

  /// It assumes that the backend is proved. `side` is for safety alone. `give_up` is asked now and then.
  Attempt prove(const obligations::Component& component, const obligations::Operation& operation,
                obligations::Property property, obligations::Side side = obligations::Side::Verifier,
                const std::function<bool()>& give_up = {});

 private:
  class Workshop;
  Workshop& workshop(const obligations::Component& component);
  void require_constant_state(Attempt& attempt);

  const obligations::Resolved* spec_;
  std::string smt_folder_;
  std::map<const obligations::Component*, std::unique_ptr<Workshop>> workshops_;
};

}  // namespace authcheck::checker
