#include "checker/cache/store.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>

#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kDigestBytes = 32;
constexpr std::string_view kEntrySuffix = ".authcheck";
constexpr off_t kMostEntryBytes = off_t{64} << 20;
constexpr std::chrono::days kEntryLife{31};
constexpr unsigned kPutsPerPruning = 64;

std::string seal(const std::string& key, std::string_view value) { return sha256(key + sha256(value)); }

fs::path entry_path(const fs::path& folder, const std::string& key) {
  return folder / hex(key).append(kEntrySuffix);
}

/// Empty unless it is a plain file of this user's.
std::string read_own_file(int file) {
  struct stat status {};
  if (fstat(file, &status) != 0 || !S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
      status.st_size > kMostEntryBytes) {
    return {};
  }
  std::string bytes(status.st_size, '\0');
  return read(file, bytes.data(), bytes.size()) == status.st_size ? bytes : std::string();
}

}  // namespace

std::optional<std::string> Store::find(const std::string& key) const {
  // A pipe in the place of an entry must not make it wait.
  const int file = open(entry_path(folder_, key).c_str(), O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  const std::string entry = read_own_file(file);
  close(file);
  if (entry.size() < kDigestBytes) return std::nullopt;
  std::string value = entry.substr(kDigestBytes);
  if (!entry.starts_with(seal(key, value))) return std::nullopt;
  return value;
}

void Store::put(const std::string& key, std::string_view value) const {
  std::error_code ignored;
  if (fs::create_directories(folder_, ignored)) fs::permissions(folder_, fs::perms::owner_all, ignored);
  const fs::path path = entry_path(folder_, key);
  std::string draft = path.string() + ".XXXXXX";
  const int file = mkostemp(draft.data(), O_CLOEXEC);
  if (file < 0) return;
  const std::string entry = seal(key, value).append(value);
  const bool written = write(file, entry.data(), entry.size()) == std::ssize(entry);
  if (close(file) != 0 || !written || rename(draft.c_str(), path.c_str()) != 0) unlink(draft.c_str());
  if (static_cast<unsigned char>(key.at(0)) % kPutsPerPruning == 0) prune();
}

void Store::prune() const {
  const auto oldest = fs::file_time_type::clock::now() - kEntryLife;
  std::error_code error;
  for (fs::directory_iterator file(folder_, error), end; !error && file != end; file.increment(error)) {
    // The folder may hold other files of the user's.
    if (file->path().filename().string().find(kEntrySuffix) != 2 * kDigestBytes) continue;
    std::error_code gone;
    if (file->last_write_time(gone) < oldest && !gone) fs::remove(file->path(), gone);
  }
}

fs::path default_cache_folder() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return fs::path(value != nullptr ? value : "");
  };
  if (const fs::path caches = variable("XDG_CACHE_HOME"); caches.is_absolute()) return caches / "authcheck";
  const fs::path home = variable("HOME");
  return home.is_absolute() ? home / ".cache/authcheck" : fs::path();
}

}  // namespace authcheck::checker
