#include "checker/report/page.h"

#include <fmt/core.h>

#include <algorithm>

#include "checker/report/escape.h"

namespace authcheck::checker {

Ink ink_of(Verdict verdict) {
  if (verdict == Verdict::Proved) return kGreen;
  return verdict == Verdict::Unknown ? kYellow : kRed;
}

std::string padding(std::string_view text, std::size_t width) {
  std::string spaces(width - std::min(width, columns(printable(text))), ' ');
  return spaces;
}

Page& Page::write(std::string_view text, Ink ink) {
  text_ += style_.colour && !ink.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", ink, printable(text))
                                         : printable(text);
  return *this;
}

void Page::end_line() {
  text_.erase(text_.find_last_not_of(' ') + 1);
  text_ += '\n';
}

void Page::lines(std::string_view text, std::string_view indent) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    write(text.substr(0, end)).end_line();
    write(indent);
    text.remove_prefix(end + 1);
  }
  write(text).end_line();
}

void Page::heading(Verdict verdict, std::string_view message) {
  write(name(verdict), ink_of(verdict)).write(": ").lines(message, "    ");
}

void Page::note(std::string_view kind, std::string_view message) {
  write("   = ", kFrame).write(kind, kBold).write(": ").lines(message, "       ");
}

void Page::excerpt(const Location& location, Ink ink) {
  constexpr std::size_t kMargin = 100;
  if (location.path.empty()) return;
  const std::string number = fmt::format("{:>2} ", location.line);
  const std::string gutter(number.size(), ' ');
  write(gutter.substr(1)).write("--> ", kFrame).write(to_string(location)).end_line();
  if (location.excerpt.empty() || location.column == 0) return;
  const std::string_view line = location.excerpt;
  const std::size_t begin = std::min<std::size_t>(location.column - 1, line.size());
  const std::size_t from = begin - std::min(begin, kMargin);
  const std::string_view marked = line.substr(begin, std::min<std::size_t>(location.width, kMargin));
  write(gutter + "|", kFrame).end_line();
  write(number + "| ", kFrame).write(line.substr(from, 3 * kMargin)).end_line();
  write(gutter + "| ", kFrame).write(std::string(columns(printable(line.substr(from, begin - from))), ' '));
  write(std::string(std::max<std::size_t>(columns(printable(marked)), 1), '^'), ink).end_line();
}

}  // namespace authcheck::checker
