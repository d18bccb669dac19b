#include "checker/report/formats.h"

#include <algorithm>
#include <array>

namespace authcheck::checker {

bool is_report(std::string_view opening) {
  constexpr std::array kOpenings{"{\n  \"$schema\": \"https://json.schemastore.org/sarif", "<?xml ",
                                 "<!DOCTYPE html>", "## authcheck: "};
  return std::ranges::any_of(kOpenings, [&](const char* known) { return opening.starts_with(known); });
}

}  // namespace authcheck::checker
