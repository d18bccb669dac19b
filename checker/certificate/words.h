// Any bytes as one word of plain text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace authcheck::checker::certificate {

/// Letters, digits and `._-` stand for themselves, and any other byte is `%` and two hexadecimal digits.
std::string escaped(std::string_view bytes);
std::optional<std::string> unescaped(std::string_view word);

}  // namespace authcheck::checker::certificate
