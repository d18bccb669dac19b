// Tests facts on small inputs. A test only steers the search: it proves nothing, and refutes nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <map>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

class Tester {
 public:
  Tester(Engine& engine, Unfolder& unfolder) : engine_(&engine), unfolder_(&unfolder) {}

  enum class Outcome : std::uint8_t {
    Example,
    TooCostly,  ///< It did not get through even the smallest cases.
    NoExample,
  };
  /// Unfolds the facts, shallow cases first, and visits each case in which no call is left, until `visit`
  /// answers false, the cases reach this depth, or the work is spent.
  Outcome explore(const Facts& facts, int depth, std::int64_t work,
                  const std::function<bool(const Facts&)>& visit);
  enum class Effort : std::uint8_t { Glance, Full };
  Outcome test(const Facts& facts, Effort effort = Effort::Full);
  bool seems_impossible(const Facts& facts) { return test(facts) != Outcome::Example; }

  [[nodiscard]] Engine& engine() const { return *engine_; }

 private:
  std::optional<Cases> step(const Facts& facts);

  Engine* engine_;
  Unfolder* unfolder_;
  std::map<std::uint32_t, Outcome> answers_;  ///< By the key of the clause.
};

}  // namespace authcheck::checker::prover
