// The values of a first-order type, as a shape. An `auth` stands for what it holds, as it does for the ideal.
#pragma once

#include <map>

#include "model/logic/theory.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

class TypeShapes {
 public:
  /// A run holds no string that is longer than `longest`.
  explicit TypeShapes(logic::Theory& theory, logic::Number longest = logic::kMaxSize)
      : theory_(&theory), longest_(longest) {}

  /// That a run holds the value, and it is of the type. So its integers have 63 bits, and it fits in memory.
  logic::Term is_held(const Type* type, logic::Term value) { return has(type, true, value); }
  /// That it is of the type if a run holds it.
  logic::Term is_of(const Type* type, logic::Term value) { return has(type, false, value); }

  /// The blocks of a type, each with the types of its fields.
  std::vector<std::pair<logic::Symbol, std::vector<const Type*>>> blocks(const Type* type);

 private:
  logic::Term has(const Type* type, bool is_held, logic::Term value);
  logic::Symbol shape(const Type* type, bool is_held, std::vector<logic::Shape>& batch);

  logic::Theory* theory_;
  logic::Number longest_;
  std::map<std::pair<const Type*, bool>, logic::Symbol> shapes_;
};

}  // namespace authcheck::obligations
