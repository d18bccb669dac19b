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
// `digest` is the verifier's own `auth`, or the function under `digests:`. See `monad.h` for `t m`.
#pragma once

#include <map>
#include <vector>

#include "checker/prove/goals/goal.h"
#include "checker/prove/goals/monad.h"
#include "checker/prove/goals/world.h"

namespace authcheck::obligations::inline by_paths {

/// The shapes of the ideal's values.
class IdealShapes {
 public:
  explicit IdealShapes(symbolic::Context& context) : context_(&context) {}
  const symbolic::Shape* of(const Type* type);

 private:
  symbolic::Context* context_;
  std::map<const Type*, const symbolic::Shape*> shapes_;
};

class Relation {
 public:
  /// Throws `Stuck` if the backend's `auth` is beyond it.
  Relation(World& world, const Component& component);
  Relation(const Relation&) = delete;
  Relation& operator=(const Relation&) = delete;

  /// An arbitrary value of the ideal.
  symbolic::Term arbitrary(symbolic::Path& path, const Type* type, std::string_view name);
  /// The value of a side that is related to the ideal's. For an honest argument, call it on a run that is no
  /// ghost: all that it hashes was really hashed.
  symbolic::Term view(symbolic::Run& run, Side side, const Type* type, symbolic::Term ideal) const;

  /// That the prover's own `auth` gives the prover's view, at each type that the backend's evidence hashes.
  Goal prover_agrees();

  /// That the backend's evidence for `auth` is lawful for the digests under `digests:`, too. A client needs
  /// it to put such a value inside other data.
  Goal digests_are_carried(const Monad& monad);

  /// Whether a value of the ideal is one of those that `arbitrary` stands for.
  bool has_type(symbolic::Run& run, const Type* type, symbolic::Term ideal);

 private:
  /// The functions that hash, one for each authenticated type. Each ghost function holds them all.
  using Hashers = symbolic::Term;

  void learn_representation(symbolic::Run& run);
  symbolic::Term evidence(symbolic::Run& run, Side side, const Type* type);
  void require_identity(symbolic::Run& run, const Type* type);
  bool has_parts_of(symbolic::Run& run, const Type* type, symbolic::Term ideal);
  void define_ghosts(const Type* type);
  symbolic::Term view(symbolic::Run& run, Hashers hashers, Side side, const Type* type,
                      symbolic::Term ideal) const;
  symbolic::Term view_parts(symbolic::Run& run, Hashers hashers, Side side, const Type* type,
                            symbolic::Term ideal) const;
  [[nodiscard]] symbolic::Term prover_auth(symbolic::Term value, symbolic::Term digest) const;

  World* world_;
  const Component* component_;
  IdealShapes shapes_;
  std::vector<const Type*> authenticated_;  ///< Each `t` of a `t auth`.
  Hashers hashers_;
  std::map<const Type*, symbolic::Term> digests_;
  std::map<const Type*, symbolic::Term> type_tests_;
  std::map<std::pair<Side, const Type*>, symbolic::Term> views_;
  /// The prover's `auth` of a probe, with a variable each for the value and for the digest.
  symbolic::Term representation_;
};

}  // namespace authcheck::obligations::inline by_paths
