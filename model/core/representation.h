// What compiled code takes for granted of a value, because of its type.
//
// `ocamlc` picks the code of `=`, `<` and `compare` by the type of the operands. At `int` it compares two
// words, which for blocks are addresses, and at `string` it reads both as bytes. So where a cast has brought
// other values, the result is not that of the structural comparison, and has no meaning here.
#pragma once

#include <cstdint>
#include <string_view>

namespace authcheck::core {

/// No value is `Unmodelled`: it stands for floats, and for other types that only a cast can fill here.
enum class Representation : std::uint8_t { Any, Immediate, String, Bytes, Int32, Int64, Unmodelled };

/// The label of the prelude's model for it, or else nothing.
std::string_view model_label(Representation representation);

/// The refusal of a value that does not have the representation.
inline constexpr const char* kMiscompared =
    "a comparison that OCaml picks by type, on a value that was cast from another type";

/// The refusal of a `bool` that is neither 0 nor 1, which OCaml's `not` leaves true and `||` may hand on.
inline constexpr const char* kNoBoolean = "`not` or `||` of an integer that was cast to a Boolean";

}  // namespace authcheck::core
