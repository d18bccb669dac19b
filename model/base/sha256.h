// The hash, and the hexadecimal form of bytes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace authcheck {

/// 32 bytes.
std::string sha256(std::string_view bytes);

/// Two lower-case digits for each byte.
std::string hex(std::string_view bytes);
/// Its inverse, which also takes upper case. Nothing for any other text.
std::optional<std::string> unhex(std::string_view digits);

}  // namespace authcheck
