// A folder of byte strings under SHA-256 keys, which any number of processes may use at once.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace authcheck::checker {

/// An entry is a file that starts with a digest of its key and its value. So one that is cut short, changed
/// or misnamed is a miss, and nothing needs a lock or a flush.
class Store {
 public:
  explicit Store(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// An entry that belongs to another user is a miss too.
  [[nodiscard]] std::optional<std::string> find(const std::string& key) const;

  /// Does nothing if the folder cannot be written.
  void put(const std::string& key, std::string_view value) const;

  /// Removes the entries, and the drafts of killed runs, that were written over a month ago.
  void prune() const;

 private:
  std::filesystem::path folder_;
};

/// `authcheck` in `$XDG_CACHE_HOME`, or else in `$HOME/.cache`. Empty if neither is set.
std::filesystem::path default_cache_folder();

}  // namespace authcheck::checker
