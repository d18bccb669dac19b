// The hash, and the hexadecimal form of bytes.
#pragma once

#include <string>
#include <string_view>

namespace authcheck {

/// 32 bytes.
std::string sha256(std::string_view bytes);

/// Two lower-case digits for each byte.
std::string hex(std::string_view bytes);

}  // namespace authcheck
