// Reads the files that a user names.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "model/base/source.h"

namespace authcheck::checker {

inline constexpr std::size_t kMebibyte = std::size_t{1} << 20U;
inline constexpr std::size_t kMostSpecBytes = kMebibyte;
inline constexpr std::size_t kMostSourceBytes = 8 * kMebibyte;

/// The text in UTF-8, without a byte order mark. Throws `InputError` at `named_at` if the file is missing, is
/// not a plain file, or has more than `most_bytes`.
std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes,
                           const Location& named_at);

/// The first bytes of a plain file, as they are. Empty if it cannot be read.
std::string first_bytes(const std::filesystem::path& path, std::size_t most_bytes);

}  // namespace authcheck::checker
