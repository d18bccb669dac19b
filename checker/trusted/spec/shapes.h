// Reads YAML values of an expected shape. Each function throws an `InputError` that says what was expected.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/trusted/spec/yaml.h"

namespace authcheck::checker::yaml {

/// The value as a text that is not blank.
const std::string& text_of(const Entry& entry, std::string_view expected);

/// Each item, under the key of the list. A lone text counts as a list of one, and no value as a list of none.
std::vector<Entry> items_of(const Entry& entry, std::string_view expected);

/// A map with keys of the user's choice. No value counts as an empty map.
const std::vector<Entry>& entries_of(const Entry& entry, std::string_view expected);

/// A map with keys from a fixed set.
class Record {
 public:
  /// `what` names it in messages: "the backend".
  Record(Entry entry, std::string what, const std::vector<std::string>& keys);

  /// Null if the key is absent.
  [[nodiscard]] const Entry* find(std::string_view key) const;
  [[nodiscard]] const Entry& get(std::string_view key) const;

 private:
  Entry entry_;
  std::string what_;
};

}  // namespace authcheck::checker::yaml
