#include "checker/trusted/spec/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>
#include <vector>

#include "model/base/spelling.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

/// Windows editors and PowerShell save text so.
std::optional<std::string> from_utf16(std::string bytes) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", "UTF-16");
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left != 0) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::string similar_file(const fs::path& path) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry :
       fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    if (entry.path().extension() == path.extension()) names.push_back(entry.path().filename());
  }
  return did_you_mean(path.filename().string(), names);
}

}  // namespace

std::string read_text_file(const fs::path& path, std::size_t most_bytes, const Location& named_at) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(named_at, fmt::format("cannot read `{}`: {}", path.lexically_normal().string(), cause));
  };
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) throw refusal("there is no such file" + similar_file(path));
  if (error) throw refusal(error.message());
  if (!fs::is_regular_file(status)) throw refusal("it is not a plain file");
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) throw refusal(error.message());
  if (size > most_bytes)
    throw refusal(fmt::format("it is larger than the limit of {} MiB", most_bytes / kMebibyte));

  std::string text(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(text.data(), static_cast<std::streamsize>(size)))
    throw refusal(std::generic_category().message(errno));
  if (text.starts_with("\xEF\xBB\xBF")) return text.substr(3);
  if (!text.starts_with("\xFF\xFE") && !text.starts_with("\xFE\xFF")) return text;
  std::optional<std::string> converted = from_utf16(std::move(text));
  if (!converted) throw refusal("it starts as UTF-16, but is not");
  return std::move(*converted);
}

std::string first_bytes(const fs::path& path, std::size_t most_bytes) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) return {};
  std::string bytes(std::min<std::uintmax_t>(size, most_bytes), '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(file.read(bytes.data(), std::ssize(bytes)).gcount());
  return bytes;
}

}  // namespace authcheck::checker
