// What the reports in JSON share.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"

namespace authcheck::checker {

/// Keeps its keys in the order in which they are set.
using Json = nlohmann::ordered_json;

/// In ASCII, with a line end. Bytes that are not UTF-8 become U+FFFD.
inline std::string dump(const Json& json) {
  return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n";
}

template <class T, class Convert>
Json array_of(const std::vector<T>& items, Convert convert) {
  Json array = Json::array();
  for (const T& item : items) array.push_back(convert(item));
  return array;
}

Json answer_json(const Answer& answer);

/// A relative path gives a relative reference.
std::string uri_of(const std::string& path);

}  // namespace authcheck::checker
