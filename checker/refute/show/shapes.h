// Types and values as the text of a repro file. The user's types may be sealed, and differ between the sides,
// so the file declares its own, and `replay.ml` goes by their shapes.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/refute/judge/subject.h"

namespace authcheck::checker::refuter {

class Shapes {
 public:
  explicit Shapes(const Subject& subject) : subject_(subject) {}

  /// As a value of the runtime's type `shape`.
  std::string shape(const Type& type);
  /// As one of its type `hashing`, for an `auth` of this content.
  std::string hashing(const Type& content);
  /// The literal of a sample, in which an `auth` is its content and a library's value is what it means.
  std::string typed(const std::string& literal, const Type& type);

  /// What the texts so far need before them.
  std::string declarations();

  /// The functions that those texts name, each with its key in a side's table.
  [[nodiscard]] const std::map<std::string, core::Symbol>& functions() const { return functions_; }

 private:
  std::string name(const Type& type);
  std::string spelling(const Type& type, std::string_view module = "");
  std::string declaration(const Type& type);
  std::string definition(const Type& type);
  std::string shapes(const std::vector<const Type*>& types);
  std::string evidence(const Type& type);

  const Subject& subject_;
  std::vector<const Type*> named_;
  std::map<std::string, core::Symbol> functions_;
};

/// An OCaml list of what `write` gives for each item.
template <class Items, class Write>
std::string list_of(const Items& items, const Write& write, const char* separator = "; ") {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "[ " : separator) + std::string(write(item));
  return text.empty() ? "[]" : text + " ]";
}

}  // namespace authcheck::checker::refuter
