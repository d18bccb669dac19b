// The proofs of one spec, each under the name of its goal, and the file that holds them.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

namespace authcheck::checker {

/// It may be used from several threads.
class Certificate {
 public:
  /// Whether a goal's proof comes from here. Otherwise it comes from a search, and is put here.
  const bool is_replayed;

  /// If set, it gets each proof from here that the kernel accepts.
  const std::shared_ptr<Certificate> onward;

  explicit Certificate(bool replayed, std::shared_ptr<Certificate> next = nullptr)
      : is_replayed(replayed), onward(std::move(next)) {}

  /// Adds the proofs of a text. Damage costs those that it touches, and a text of another format has none.
  void read(std::string_view text);
  /// The same for a file, which may be missing.
  void load(const std::filesystem::path& file);
  /// Sorted by name.
  [[nodiscard]] std::string text() const;

  void put(std::string_view goal, std::string proof);
  [[nodiscard]] std::optional<std::string> find(std::string_view goal) const;
  /// The entries whose names do, by their names as written.
  [[nodiscard]] std::map<std::string, std::string> starting_with(std::string_view prefix) const;
  /// Those replace its own.
  void take(const Certificate& other, std::string_view prefix = "");
  /// A clause on why `find` gives nothing.
  [[nodiscard]] std::string why_missing() const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string> proofs_;
  std::string why_missing_ = "the certificate has no proof of it";
};

/// In the folder itself, and another for each path of a spec.
std::filesystem::path certificate_file(const std::filesystem::path& folder,
                                       const std::filesystem::path& spec);

}  // namespace authcheck::checker
