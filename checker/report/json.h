// What the reports in JSON share.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace authcheck::checker {

/// Keeps its keys in the order in which they are set.
using Json = nlohmann::ordered_json;

/// In ASCII, with a line end. Bytes that are not UTF-8 become U+FFFD.
inline std::string dump(const Json& json) {
  return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

}  // namespace authcheck::checker
