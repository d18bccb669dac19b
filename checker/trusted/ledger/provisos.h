// What a verdict on a spec leaves out, beyond the conditions of its own subject. All of it is printed.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "checker/trusted/ledger/finding.h"
#include "checker/trusted/ledger/hashes.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {

class Provisos {
 public:
  /// `resolved` must outlive this.
  explicit Provisos(const obligations::Resolved& resolved) : resolved_(&resolved) {}

  /// Any thread may call it.
  void add_to(Finding& finding) const;

 private:
  const obligations::Resolved* resolved_;
  /// They take a run of the top level, so a spec in which nothing is proved does without them.
  mutable std::once_flag listed_;
  mutable std::vector<std::string> assumptions_;
  mutable HashProvisos hashes_;
};

}  // namespace authcheck::checker
