// What a report calls the functions and the unknowns of a theory: as far as it can, what the sources do.
#pragma once

#include <set>

#include "checker/search/path/context.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

/// The functions that the terms may call, however indirectly.
std::set<Symbol> reached_from(Args terms);
/// `root` is what a goal calls a run: "prover", "verifier" or "ideal", or a scheme's "verify".
bool is_called_by(const logic::Theory& theory, std::string_view root, Symbol function);

/// An operator is none.
bool is_identifier(std::string_view name);
inline bool is_users(const Place& place) { return place.source != nullptr && !place.source->builtin; }
inline std::string text_at(const Place& place) {
  return place.source->text.substr(place.begin, place.end - place.begin);
}

/// The code of a closure. Null for any other value.
const core::Function* code_of(const translate::Translator& translator, Term value);

/// How to make a value of the library from one field of its model.
struct Maker {
  std::string_view label;
  std::size_t field;
  std::string_view text;  ///< With `{}` for the field.
};
/// Null unless the label is that of such a model.
const Maker* maker_of(std::string_view label);

class Names {
 public:
  explicit Names(const translate::Translator& translator)
      : translator_(translator), theory_(translator.theory()), legend_(translator.legend()) {}

  /// Where two sides have a function of one name, it is told by its side: `Verifier.get`.
  [[nodiscard]] std::string of_function(Symbol function) const;
  /// Empty unless the value is a function. One with no name is told by its text, or else by its line.
  [[nodiscard]] std::string of_closure(Term value) const;
  /// The variable that stands for a parameter or a cell of the function. Empty if the sources have none.
  [[nodiscard]] std::string of_value(Symbol function, Term value) const;
  /// The same, unless a function has that name.
  [[nodiscard]] std::string of_parameter(Symbol function, std::size_t position) const;
  /// Whether the name is one of the user's, and not made up by the translator or the search.
  [[nodiscard]] bool is_telling(const std::string& name) const;

 private:
  [[nodiscard]] std::string side_of(Symbol function) const;

  const translate::Translator& translator_;
  const logic::Theory& theory_;
  const translate::Legend& legend_;
};

}  // namespace authcheck::checker::search
