// Keeps the latest certificate of each spec. Nothing in it is trusted: a proof goes through the kernel again,
// and a counterexample is run again.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "checker/cache/store.h"
#include "checker/certificate/certificate.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

/// The files of hints, and each expression under `lemmas:`.
std::vector<SourcePtr> hints_of(const obligations::SpecText& text);

class Cache {
 public:
  explicit Cache(const std::filesystem::path& folder) : store_(folder) {}

  /// It outlasts an edit of the sources, but not one of the hints, which are read only by a search.
  static std::string key(const std::filesystem::path& spec, const obligations::SpecText& text);

  /// To be replayed. Null if there is none.
  [[nodiscard]] std::shared_ptr<Certificate> find(const std::string& key) const;
  void put(const std::string& key, const Certificate& certificate) const;

 private:
  Store store_;
};

}  // namespace authcheck::checker
