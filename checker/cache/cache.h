// Remembers the findings on a whole spec, so that one which has not changed is not even parsed.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checker/cache/identity.h"
#include "checker/cache/store.h"
#include "checker/options.h"
#include "checker/trusted/ledger/finding.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

/// Every budget of a check is in steps, so its findings follow from the texts, the options and the build.
class Cache {
 public:
  /// With an empty folder, or no identity, it remembers nothing.
  explicit Cache(const std::filesystem::path& folder, std::optional<std::string> build = build_identity());

  /// Nothing for a check that has to be really run.
  [[nodiscard]] std::optional<std::string> key(const obligations::SpecText& text,
                                               const CheckOptions& options) const;

  [[nodiscard]] std::optional<std::vector<Finding>> find(const std::string& key) const;
  void put(const std::string& key, const std::vector<Finding>& findings) const;

 private:
  Store store_;
  std::optional<std::string> build_;
};

}  // namespace authcheck::checker
