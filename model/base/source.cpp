#include "model/base/source.h"

#include <algorithm>
#include <string_view>

namespace authcheck {

Location locate(const Place& place) {
  if (place.source == nullptr) return {};
  const std::string_view text = place.source->text;
  const std::size_t begin = std::min<std::size_t>(place.begin, text.size());
  const std::string_view before = text.substr(0, begin);
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t line_end = std::min(text.find_first_of("\r\n", begin), text.size());
  const std::size_t end = std::clamp<std::size_t>(place.end, begin, line_end);
  return {.path = place.source->path,
          .line = place.source->first_line + static_cast<std::uint32_t>(std::ranges::count(before, '\n')),
          .column = static_cast<std::uint32_t>(begin - line_start + 1),
          .width = static_cast<std::uint32_t>(end - begin),
          .excerpt = std::string(text.substr(line_start, line_end - line_start))};
}

std::string to_string(const Location& location) {
  std::string text = location.path;
  if (location.line != 0) text += ":" + std::to_string(location.line);
  if (location.column != 0) text += ":" + std::to_string(location.column);
  return text;
}

}  // namespace authcheck
