// A module's functions, as far as names and types tell what they are for.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "model/typing/module.h"

namespace authcheck::checker {

struct Parameter {
  std::string label;  ///< With its `~`, or empty.
  std::string name;   ///< Its label, or else its variable. Empty if it has neither.
  std::string clue;   ///< Its name and that of its type.
  typing::Type* type = nullptr;
};

struct Function {
  std::string clue;  ///< Its name.
  std::string path;
  std::vector<Parameter> parameters;  ///< Without the optional ones.
  typing::Type* result = nullptr;

  /// The OCaml of a call, with one argument for each parameter.
  [[nodiscard]] std::string call(const std::vector<std::string>& arguments) const;
};

std::vector<Function> functions_of(typing::Types& types, const typing::Module& module,
                                   const std::string& path);

std::string lower_case(std::string text);

/// Whether it is the predefined or the library's type of this name.
bool is_type(typing::Types& types, typing::Type* type, std::string_view name);

using Words = std::initializer_list<std::string_view>;

/// Of the items that fit, the one whose clue holds the earliest of the words; of several, that with the
/// shortest clue. Null if none holds any.
template <class Item, class Fits>
const Item* best_named(const std::vector<Item>& items, Words words, const Fits& fits) {
  for (const std::string_view word : words) {
    const Item* best = nullptr;
    for (const Item& item : items) {
      const bool is_better = best == nullptr || item.clue.size() < best->clue.size();
      if (is_better && item.clue.find(word) != std::string::npos && fits(item)) best = &item;
    }
    if (best != nullptr) return best;
  }
  return nullptr;
}

}  // namespace authcheck::checker
