// cvc5, as a second opinion on the answers that proofs rest on.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>

namespace authcheck::checker {

/// It may be used from several threads.
class SecondSolver {
 public:
  /// Throws `InputError` unless `cvc5` is on the path.
  SecondSolver();

  /// For an SMT-LIB script that Z3 found unsatisfiable. Throws `std::logic_error` if cvc5 satisfies it, and
  /// `InputError` if cvc5 fails.
  void confirm_unsatisfiable(const std::string& script);

  /// A sentence on how many different queries it has confirmed.
  [[nodiscard]] std::string summary() const;

 private:
  std::filesystem::path program_;
  mutable std::mutex mutex_;
  std::map<std::string, bool> confirmed_;  ///< By the digest of the script. False where cvc5 gave up.
};

}  // namespace authcheck::checker
