// The relation between the sides at first-order types, `auth` among them.
//
// The paper says that values are related if some witness exists. Here the ideal's value is the witness, and
// the other two are functions of it, its *views*:
//
//     type                  ideal     verifier               prover
//     int, string, ...      i         i                      i
//     products, sums, lists           piece by piece         piece by piece
//     t auth                i         digest (view_V t i)    (view_P t i, digest (view_V t i))
//
// Binary:  V = view_V I.   Ternary: also P = view_P I.   Unary: a side's value is its view of some I.
#pragma once

#include <map>

#include "obligations/relation/shapes.h"
#include "obligations/relation/world.h"

namespace authcheck::obligations {

class Views {
 public:
  struct Hashing {
    /// The digest of the verifier's value of a type.
    std::function<logic::Term(translate::Body&, const Type*, logic::Term)> digest;
    /// The prover's `auth` of a value and its digest.
    std::function<logic::Term(logic::Term, logic::Term)> prover_auth;
  };
  /// Without `hashing`, no type may hold an `auth`.
  explicit Views(World& world, Hashing hashing = {}, logic::Number longest = logic::kMaxSize)
      : world_(&world), shapes_(world.theory(), longest), hashing_(std::move(hashing)) {}

  [[nodiscard]] TypeShapes& shapes() { return shapes_; }
  /// A call whose value is the side's view. A value of a library's type is made from what it means, as a copy
  /// to which nothing can write.
  logic::Term of(Side side, const Type* type, logic::Term ideal);
  /// Whether the function follows the ideal's value to give a part of some view.
  [[nodiscard]] bool has(logic::Symbol function) const;

 private:
  enum class Role : std::uint8_t { Whole, Recursion, Digest };
  logic::Symbol function(Role role, Side side, const Type* type);
  logic::Term view(translate::Body& body, Side side, const Type* type, logic::Term ideal);
  logic::Term view_parts(translate::Body& body, Side side, const Type* type, logic::Term ideal);

  World* world_;
  TypeShapes shapes_;
  Hashing hashing_;
  std::map<std::tuple<Role, Side, const Type*>, logic::Symbol> functions_;
};

}  // namespace authcheck::obligations
