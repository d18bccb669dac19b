#include "checker/cli/output.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <fstream>

#include "checker/cli/signals.h"
#include "checker/report/escape.h"
#include "model/base/source.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

std::error_code write_in_place(const fs::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  return file ? std::error_code() : std::error_code(errno, std::generic_category());
}

std::error_code replace(const fs::path& path, std::string_view text) {
  const InterruptsHeld held;
  std::error_code error;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), error);
  const fs::path draft = fmt::format("{}.{}.tmp", path.string(), getpid());
  if (!error) error = write_in_place(draft, text);
  if (!error) fs::rename(draft, path, error);
  std::error_code ignored;
  if (error) fs::remove(draft, ignored);
  return error;
}

}  // namespace

void write_file(const fs::path& path, std::string_view text) {
  // A link, a pipe or a device such as /dev/stdout must stay what it is.
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(path, ignored);
  const bool is_special = fs::exists(status) && !fs::is_regular_file(status);
  if (const std::error_code error = is_special ? write_in_place(path, text) : replace(path, text)) {
    throw InputError(Location{}, fmt::format("cannot write `{}`: {}", path.string(), error.message()));
  }
}

void print(std::FILE* stream, std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) {
    throw InputError(Location{}, "cannot write the report: " + std::generic_category().message(errno));
  }
}

bool is_terminal(std::FILE* stream) {
  const char* kind = std::getenv("TERM");
  return isatty(fileno(stream)) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

void StatusLine::show(const std::string& status) {
  if (status == shown_ || !is_terminal(stderr)) return;
  shown_ = status;
  winsize size{};
  const std::size_t width =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
  print(stderr, "\r\x1b[K" + printable(status.substr(0, width - 1)));
}

}  // namespace authcheck::checker
