// The types that the relation interprets: those of a component's interface, with abbreviations expanded.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace authcheck::obligations {

struct Type;

/// One case of a variant type.
struct Alternative {
  std::string label;  ///< "Leaf", or "`left".
  std::int64_t tag;   ///< The immediate or the block tag; for a polymorphic variant, the hash of its name.
  std::vector<const Type*> fields;  ///< None for an immediate. A polymorphic variant has at most one.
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
  };
  Kind kind;
  std::string name;  ///< What the interface calls it, if it has a name.
  std::vector<const Type*> parts;
  std::vector<std::string> labels;
  std::vector<Alternative> alternatives;
};

/// Owns the nodes. Types that are equal in OCaml are one node.
using TypeGraph = std::deque<Type>;

/// The combinator of a backend that gives evidence for `type`, from evidence for each of `arguments`.
struct Combinator {
  std::string name;
  std::vector<const Type*> arguments;
};
std::optional<Combinator> combinator_for(const Type& type);

}  // namespace authcheck::obligations
