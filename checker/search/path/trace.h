// A log of the search on standard error, for those who work on it. `AUTHCHECK_TRACE` sets how much is logged.
#pragma once

#include <string>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

enum class Detail : std::uint8_t { Goals = 1, Lemmas, Cases };

bool is_traced(Detail detail);
void write_trace(const std::string& line);

inline std::string shown(std::string_view text) { return std::string(text); }
inline std::string shown(std::integral auto number) { return std::to_string(number); }
std::string shown(Term term);
std::string shown(const Terms& terms, std::string_view between = ", ");
/// Its open calls, and what it knows.
std::string shown(Path& path);

template <class... Parts>
void trace(Detail detail, Parts&&... parts) {
  if (is_traced(detail)) write_trace((shown(parts) + ...));
}

/// How far the lines of this thread are indented.
inline thread_local int trace_depth = 0;

}  // namespace authcheck::checker::search
