// What is on trial. Each kind of subject has three sides, so one judge serves for all:
//
//                    prover       verifier                         ideal
//     a backend      its kit      its kit                          its kit
//     an operation   its code     its code                         its code
//     a scheme       prove d q    verify (commit d) q p            accepts if claim d q
//     its binding                 verify r q p && verify r q' p'   accepts unless conflict q q'
//     an assertion                                                 accepts if it gives true
#pragma once

#include <cstdint>

#include "checker/refute/judge/types.h"
#include "checker/refute/refute.h"

namespace authcheck::checker::refuter {

class Subject {
 public:
  enum class Kind : std::uint8_t { Backend, Operation, Scheme, Assertion };

  Subject(const core::Program& code, const obligations::Backend& kits, const Target& target);
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
  [[nodiscard]] bool has_monad() const { return kind <= Kind::Operation; }
  [[nodiscard]] bool has(Side side) const { return operation == nullptr || operation->code[side]; }
  [[nodiscard]] bool equivocates(const Round& round) const {
    return equivocation != nullptr && round.actions[0].operation == equivocation;
  }
  [[nodiscard]] bool can_be_honest(const Round& round) const {
    return has(Side::Prover) && !equivocates(round);
  }
  /// Whether a proof is a list of strings that is read item by item.
  [[nodiscard]] bool has_items() const { return has_monad() && backend.proof == obligations::strings_type(); }
  /// With a monad: one that holds as little as its type allows.
  [[nodiscard]] Sample empty_proof() const;
  /// The backend's proof, a scheme's, or a pair of those.
  [[nodiscard]] const Type& proof_type(const Round& round) const;

  const core::Program& program;
  const obligations::Backend& backend;
  Kind kind = Kind::Backend;
  obligations::Component component;         ///< All that a trial may call.
  const Operation* operation = nullptr;     ///< The one under test. Null for a backend.
  const Operation* equivocation = nullptr;  ///< Of a scheme with `conflict`: it takes a root and two queries.
  const obligations::Scheme* scheme = nullptr;
  mutable Types types;

 private:
  void take(const TargetOperation& target);
  void take(const obligations::Scheme* target);
  void take(const obligations::Assertion* target);
  void take(TargetBackend /*target*/) {}
};

}  // namespace authcheck::checker::refuter
