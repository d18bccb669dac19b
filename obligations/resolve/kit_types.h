// Whether the values of one side of a backend have the types of Authentikit.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "obligations/resolve/kit.h"

namespace authcheck::obligations {

/// By name, the combinators that have laws, with their arities.
using Arities = std::map<std::string, std::size_t>;

/// What the type `t1 evi -> ... -> tn evi -> t evi` says of a value.
struct Signature {
  std::size_t arity = 0;
  bool is_tuple = false;  ///< `t` is `t1 * ... * tn`, and these are any types.
  bool is_new = false;    ///< `t` is no variable, string or int, as the types of most helpers are.
};

/// Nothing unless the side has a value at `path`, with the type of a combinator.
std::optional<Signature> signature_of(const Loader& loader, const KitModule& module, Side side,
                                      const std::string& path);

/// Whether the side's value at `path` has the type of that kind.
bool is_derived(const Loader& loader, const KitModule& module, Side side, const std::string& path,
                const Derived& kind);

/// Nothing unless Authentikit gives this name to a combinator.
std::optional<std::size_t> standard_arity(const std::string& name);

/// In OCaml, over `evi` and `auth`, for one that has laws.
std::string type_of_combinator(const std::string& name, std::size_t arity);

/// The side's five values and these combinators. Throws `InputError` for one that is missing, or has another
/// type.
Kit resolve_kit(const Loader& loader, const KitModule& module, Side side, const Arities& combinators);

}  // namespace authcheck::obligations
