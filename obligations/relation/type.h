// The types that the relation interprets: those of an interface or a scheme, with abbreviations expanded.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/core/expr.h"

namespace authcheck::obligations {

struct Type;

/// One case of a variant type.
struct Alternative {
  std::string label;  ///< "Leaf", or "`left".
  std::int64_t tag;   ///< The immediate or the block tag; for a polymorphic variant, the hash of its name.
  std::vector<const Type*> fields;  ///< None for an immediate. A polymorphic variant has at most one.
};

/// How the values of a library's abstract type are had from what they mean, such as arrays from lists.
struct Conversion {
  std::string module;  ///< Whose `t` it is: "Array", "Bytes", "Int64", "Z", "Sha256".
  core::Symbol make;   ///< Gives a fresh value.
  core::Symbol view;   ///< Its inverse, which raises on a value that `make` does not give.
  /// `Int64` and `Z` outgrow an `int`, so a proof gives `make` all integers of so many bits, or with 0 of any
  /// size. In the logic it is exact on those.
  std::optional<int> bits;
};

/// A node in a graph of types, which has a cycle for each recursive type.
struct Type {
  enum class Kind : std::uint8_t {
    Unit,
    Bool,
    Char,
    Int,
    String,
    Tuple,               ///< Of `parts`.
    Record,              ///< Of `parts`, named by `labels`.
    Option,              ///< Of `parts[0]`.
    List,                ///< Of `parts[0]`.
    Variant,             ///< Of `alternatives`, in the order of declaration.
    PolymorphicVariant,  ///< Of `alternatives`.
    Function,            ///< From `parts[0]` to `parts[1]`. `labels[0]` is "", "~name" or "?name".
    Auth,                ///< `parts[0] auth`.
    Monad,               ///< `parts[0] m`.
    Library,             ///< Made by `conversion` from a `parts[0]`. Not in an interface.
  };
  Kind kind;
  std::string name;  ///< What the interface calls it, if it has a name.
  std::vector<const Type*> parts;
  std::vector<std::string> labels;
  std::vector<Alternative> alternatives;
  std::shared_ptr<const Conversion> conversion;
  std::size_t width = 0;    ///< Of a String that a digest means: its length. Any other has 0, and any length.
  bool is_mutable = false;  ///< Of a Record. Not in an interface.
};

/// Owns the nodes. Types that are equal in OCaml are one node.
using TypeGraph = std::deque<Type>;

/// `string list`.
const Type* strings_type();

/// The combinator of a backend that gives evidence for `type`, from evidence for each of `arguments`.
struct Combinator {
  std::string name;
  std::vector<const Type*> arguments;
};
std::optional<Combinator> combinator_for(const Type& type);

}  // namespace authcheck::obligations
