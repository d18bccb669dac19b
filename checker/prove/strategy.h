// The order in which guesses are tried. A wrong guess costs time, and never gives a proof.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "checker/prove/conjecture.h"
#include "checker/prove/induction.h"

namespace authcheck::checker::prover {

class Strategy {
 public:
  explicit Strategy(Engine& engine)
      : engine_(&engine), unfolder_(engine), tester_(engine, unfolder_), inductor_(engine, unfolder_) {}

  /// For each of the cases, whether it is shown to be impossible.
  std::vector<bool> refute(const Cases& cases, bool about_collisions, int depth = 0);

  Tester& tester() { return tester_; }
  Inductor& inductor() { return inductor_; }
  /// The statements of the lemmas that it has found and proved.
  [[nodiscard]] const std::vector<std::string>& lemmas() const { return lemmas_; }

 private:
  class Round;

  /// Returns whether it has proved one that is new.
  bool learn(const std::vector<Conjecture>& conjectures);

  Engine* engine_;
  Unfolder unfolder_;
  Tester tester_;
  Inductor inductor_;
  std::set<std::string> conjectured_;
  std::vector<std::string> lemmas_;
};

}  // namespace authcheck::checker::prover
