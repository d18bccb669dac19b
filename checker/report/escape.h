// Keeps the user's names and strings mere text, whatever shows them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace authcheck::checker {

/// Valid UTF-8 on one line that cannot command a terminal. What could is written as `\x1b`; a tab is a space.
std::string printable(std::string_view text);

/// For XML and HTML, in content and in attributes. Line feeds are kept.
std::string markup(std::string_view text);

/// The columns that printable text takes, at one for each character.
std::size_t columns(std::string_view text);

}  // namespace authcheck::checker
