// An implementation of Authentikit, resolved to the values of its three modules.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/core/expr.h"
#include "model/logic/term.h"
#include "obligations/obligation.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

/// How the path of a combinator starts.
inline constexpr std::string_view kEvidence = "Authenticatable.";
/// The most evidence that a combinator with laws takes.
inline constexpr std::size_t kMaxArity = 8;

/// One side of a backend.
struct Kit {
  core::Symbol return_;
  core::Symbol bind;
  core::Symbol auth;
  core::Symbol unauth;
  core::Symbol run;
  /// The combinators that have laws, by name: auth, pair, sum, string, int, and any of bool, unit, option,
  /// list and those of longer tuples.
  std::map<std::string, core::Symbol> evidence;
  std::map<std::string, std::size_t> arities;  ///< How much evidence each of them takes.
  /// All other values, by path. They count only as parts of the code that uses them.
  std::map<std::string, core::Symbol> further;
  /// Those of them that are combinators all the same. No law is known for these, so they cannot be proved.
  std::map<std::string, core::Symbol> lawless;
  bool gives_option = true;  ///< Otherwise the verifier's `run` rejects by exceptions alone.
};

/// A kind of further value that a client may use, once it is proved to do what its type suggests.
struct Derived {
  std::string_view type;
  bool is_equality = false;  ///< Otherwise it is `bind` or `map`.
  bool is_monadic = true;    ///< Its result is, or else that of the function which it takes.
  bool is_flipped = false;   ///< It takes that function first.
};
inline constexpr std::array<Derived, 6> kDerivedKinds{{{"'a m -> ('a -> 'b m) -> 'b m"},
                                                       {"('a -> 'b m) -> 'a m -> 'b m", false, true, true},
                                                       {"'a m -> ('a -> 'b) -> 'b m", false, false},
                                                       {"('a -> 'b) -> 'a m -> 'b m", false, false, true},
                                                       {"'a auth -> 'a auth -> bool m", true},
                                                       {"'a auth -> 'a auth -> bool", true, false}}};

struct Backend {
  Sides<Kit> kits;
  bool builtin = false;  ///< The spec names none, so the kits are the prelude's plain backend.
  /// The spec's `invariant:`. Boolean functions of what a side's computations are given, and of what the
  /// prover's and then the verifier's are.
  Sides<std::optional<core::Symbol>> stated;
  std::optional<core::Symbol> stated_jointly;
  const Type* proof = strings_type();  ///< What the prover's `run` gives to the verifier's.
  std::shared_ptr<const TypeGraph> types;
  std::vector<core::Symbol> rejects_with;  ///< Each tells whether an exception of that `run` is a rejection.
  std::optional<std::int64_t> max_length;  ///< Of the strings of an honest run.
  std::map<std::string, Derived> derived;  ///< By path. There is none unless the spec has a client.

  [[nodiscard]] logic::Number longest() const { return max_length.value_or(logic::kMaxSize); }

  /// The paths of the values that all three sides have, and that no obligation covers.
  [[nodiscard]] std::vector<std::string> on_every_side() const {
    std::vector<std::string> paths;
    for (const auto& [path, symbol] : kits.verifier.further) {
      if (kits.prover.further.contains(path) && kits.ideal.further.contains(path)) paths.push_back(path);
    }
    return paths;
  }
};

}  // namespace authcheck::obligations
