// A record of what inference saw: who uses what, and at which type. Linking judges a client by it.
#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/typing/tree.h"
#include "model/typing/types.h"

namespace authcheck::typing {

struct Definition;

struct Use {
  const Variable* variable = nullptr;  ///< Null where a polymorphic field or annotation is instantiated.
  Place place;
  Type* type = nullptr;
  Instance instance;
  const Definition* within = nullptr;
};

/// A piece of text, and the entries of `Trace::uses` that it made.
struct Span {
  Place text;
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// A `try`, or a `match` with an exception case.
struct Handler {
  Place place;
  Span guarded;
  std::vector<const Variable*> catches;  ///< Null for a pattern that catches everything.
};

/// Something whose meaning the types do not bound.
struct Hazard {
  enum class Kind : std::uint8_t { Unsupported, External, CyclicValue, IllTyped };
  Kind kind = Kind::Unsupported;
  Place place;
  std::string what;
  std::string name;  ///< The path of a value that no source defines.
};

/// One item of a structure, or one application of a functor.
struct Definition {
  Place place;
  std::vector<std::size_t> uses;
  std::vector<Handler> handlers;
  std::vector<Hazard> hazards;
  std::vector<const Definition*> children;  ///< The items and applications that are part of it.
  std::vector<Type*> types;                 ///< Of the values that it binds.
  std::vector<std::pair<std::string_view, Place>> options;  ///< Optional arguments given, but for `false`.
  bool in_prelude = false;  ///< Made when the prelude was checked, not by a later use of its functors.
  bool computes = false;    ///< It is not a plain value.
  bool makes_cell = false;  ///< Its text builds a record with a mutable field.
};

struct Trace {
  std::deque<Use> uses;
  std::deque<Definition> definitions;
  std::unordered_map<const Variable*, const Definition*> defined_in;
  /// The uses in the text of each variable that is bound to a plain value.
  std::unordered_map<const Variable*, Span> code;
  /// Variables that were generalized although their `let` computes.
  std::unordered_set<const Type*> relaxed;
  Definition* current = nullptr;
};

}  // namespace authcheck::typing
