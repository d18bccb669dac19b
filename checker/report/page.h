// Text for a terminal, as it is being written.
#pragma once

#include <string>
#include <string_view>

#include "checker/report/text.h"

namespace authcheck::checker {

/// The parameters of a terminal's "select graphic rendition".
using Ink = std::string_view;
inline constexpr Ink kBold = "1";
inline constexpr Ink kFrame = "1;34";
inline constexpr Ink kRed = "1;31";
inline constexpr Ink kGreen = "1;32";
inline constexpr Ink kYellow = "1;33";

Ink ink_of(Verdict verdict);

/// The spaces that bring the text to this width.
std::string padding(std::string_view text, std::size_t width);

/// Whatever the user wrote goes through `printable` here, and nowhere else reaches the page.
class Page {
 public:
  explicit Page(const TextStyle& style) : style_(style) {}

  Page& write(std::string_view text, Ink ink = "");
  void end_line();
  /// Each further line of the text is indented.
  void lines(std::string_view text, std::string_view indent);
  void heading(Verdict verdict, std::string_view message);
  void note(std::string_view kind, std::string_view message);
  /// A place, and its source line.
  void excerpt(const Location& location, Ink ink);

  [[nodiscard]] bool explains() const { return style_.explain; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  TextStyle style_;
  std::string text_;
};

}  // namespace authcheck::checker
