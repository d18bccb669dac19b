// The proof of a named backend, through the kernel.
#pragma once

#include "checker/driver/engines.h"
#include "checker/search/hints/files.h"
#include "obligations/backend/goals.h"
#include "obligations/backend/sealed.h"

namespace authcheck::checker {

/// A new world, and the backend's monad in it. No search has had a part in either, but through the guess.
struct NamedWorld {
  /// Throws `logic::Malformed`.
  NamedWorld(const obligations::Resolved& spec, const obligations::Guess& guess);

  obligations::BackendWorld world;
  obligations::NamedMonad monad;
};

/// It does not change once it is made, so all the components of a spec get one guess.
class CertifiedBackend {
 public:
  /// The spec must outlive it.
  CertifiedBackend(const obligations::Resolved& spec, SolverOptions options,
                   const search::HintFiles* hints = nullptr);

  /// Null unless the kernel has proved each goal of the backend with it.
  [[nodiscard]] const obligations::Guess* guess() const { return guess_ ? &*guess_ : nullptr; }
  /// Those that it has proved with that guess, of the members that some operation holds.
  [[nodiscard]] const std::vector<obligations::Role>& roles() const { return roles_; }
  [[nodiscard]] const std::vector<MemberAttempt>& attempts() const { return attempts_; }
  [[nodiscard]] Attempt of_derived(const std::string& path) const;
  /// Why there is no guess: "bind: ...".
  [[nodiscard]] std::string obstacle() const { return stop_.member + ": " + stop_.open.claim; }

 private:
  class Trial;
  /// Where a guess has failed.
  struct Stop {
    std::string member = "run";
    std::vector<obligations::Property> properties;  ///< None if no goal is to blame.
    OpenGoal open;
    std::size_t passed = 0;  ///< How many goals came before.
    std::vector<std::string> warnings;
  };

  void search();
  std::optional<Stop> attempt(const obligations::Guess& guess);
  void suggest_max_length();
  void report_stop();

  const obligations::Resolved& spec_;
  const SolverOptions options_;
  const search::HintFiles* hints_;
  obligations::BackendWorld home_;  ///< Of the guess. No goal is derived in it.
  std::optional<obligations::Guess> guess_;
  std::vector<obligations::Role> roles_;
  std::vector<MemberAttempt> attempts_;
  std::map<std::string, Attempt> derived_;
  Stop stop_;
};

}  // namespace authcheck::checker
