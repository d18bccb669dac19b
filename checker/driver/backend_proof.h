// The proof of a named backend, through the kernel.
#pragma once

#include "checker/driver/engines.h"
#include "checker/search/backend/certify.h"
#include "checker/search/hints/files.h"
#include "checker/search/hints/hints.h"

namespace authcheck::checker {

/// Operations are proved in its world, since its monad is made of that world's terms.
class CertifiedBackend {
 public:
  /// The spec must outlive it.
  CertifiedBackend(const obligations::Resolved& spec, const SolverOptions& options,
                   const search::HintFiles* hints = nullptr);

  /// Null unless the kernel has proved each goal.
  [[nodiscard]] obligations::NamedMonad* monad() const;
  /// Empty unless it has.
  [[nodiscard]] std::vector<MemberAttempt> attempts() const;
  [[nodiscard]] const std::string& obstacle() const { return outcome_.obstacle; }

  [[nodiscard]] const search::Ghosts& ghosts() const { return *outcome_.ghosts; }

  obligations::World world;

 private:
  std::optional<std::vector<Instance>> prove_by(const search::HintFiles& files,
                                                const obligations::Goal& goal);
  void replay(const Certificate& certificate);
  void write(Certificate& certificate) const;
  [[nodiscard]] std::string name_of_goal(std::size_t index) const;

  const obligations::Backend& backend_;
  Solver solver_;
  Kernel kernel_{solver_};
  std::optional<search::Prover> prover_;  ///< These two are made once a goal needs them.
  std::optional<search::Hints> hints_;
  search::BackendOutcome outcome_;
};

}  // namespace authcheck::checker
