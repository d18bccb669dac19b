// The operations that the prelude cannot write in OCaml. The evaluator and the translator give each a
// meaning.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace authcheck::core {

// Each row: the constant, its name in an `external` of the prelude, and its arity.
//
// No primitive but `raise` raises. The prelude checks ranges and raises as OCaml does; a primitive that is
// given an operand outside the range stated here, or of the wrong kind, misuses a representation.
// A comparison that reaches a function or a finite map, on either side, is outside the supported OCaml.
//
// A *big* is a mathematical integer, on which nothing wraps. Only the `Big` primitives and `IntOfBig` look
// into one, and the prelude gives them nothing else. Between calls it is held only in the last field of a
// `Z.t`.
#define AUTHCHECK_PRIMITIVES(ROW)                                                                          \
  ROW(Identity, "%identity", 1)                                                                            \
  ROW(Raise, "%raise", 1)                                                                                  \
  ROW(Refuse, "%refuse", 1)           /* Outside the supported OCaml; the operand says why. */             \
  ROW(Unspecified, "%unspecified", 1) /* A string or an integer; to look into it is refused so. */         \
  ROW(Boolean, "%boolean", 1)         /* The operand, which is refused unless it is 0 or 1. */             \
  ROW(Add, "%add", 2)                                                                                      \
  ROW(Subtract, "%subtract", 2)                                                                            \
  ROW(Multiply, "%multiply", 2)                                                                            \
  ROW(Divide, "%divide", 2)       /* The divisor is not 0. */                                              \
  ROW(Remainder, "%remainder", 2) /* The divisor is not 0. */                                              \
  ROW(BitAnd, "%land", 2)                                                                                  \
  ROW(BitOr, "%lor", 2)                                                                                    \
  ROW(BitXor, "%lxor", 2)                                                                                  \
  ROW(ShiftLeft, "%lsl", 2) /* A shift outside 0..63 is unspecified in OCaml. */                           \
  ROW(ShiftRight, "%lsr", 2)                                                                               \
  ROW(ShiftRightSigned, "%asr", 2)                                                                         \
  ROW(BigOfInt, "%big_of_int", 1)                                                                          \
  ROW(IntOfBig, "%int_of_big", 1) /* It fits in 63 bits. */                                                \
  ROW(BigAdd, "%big_add", 2)                                                                               \
  ROW(BigMultiply, "%big_multiply", 2)                                                                     \
  ROW(BigDivide, "%big_divide", 2) /* The q with 0 <= a - b * q < |b|, as `div` of SMT-LIB; b is not 0. */ \
  ROW(BigLess, "%big_less", 2)                                                                             \
  ROW(Equal, "%equal", 2)                                                                                  \
  ROW(Less, "%less", 2)                                                                                    \
  ROW(Compare, "%compare", 2)     /* -1, 0 or 1. */                                                        \
  ROW(Same, "%same", 2)           /* Physical equality. */                                                 \
  ROW(Unchanged, "%unchanged", 3) /* Refuses, as the first says, unless nothing tells the others apart. */ \
  ROW(StringLength, "%string_length", 1)                                                                   \
  ROW(StringGet, "%string_get", 2) /* In range. */                                                         \
  ROW(StringSub, "%string_sub", 3) /* String, start, length; in range. */                                  \
  ROW(StringConcat, "%string_concat", 2)                                                                   \
  ROW(StringMake, "%string_make", 2)   /* Length, at least 0, and byte. */                                 \
  ROW(StringIndex, "%string_index", 2) /* The first position of a byte, or -1. */                          \
  ROW(StringOfInt, "%string_of_int", 1)                                                                    \
  ROW(IntOfString, "%int_of_string_opt", 1)                                                                \
  ROW(Hash, "%hash", 3) /* Algorithm and width in bytes, both constants, and data. */                      \
  ROW(Hex, "%hex", 1)   /* Two lower-case digits for each byte. */                                         \
  ROW(ListAppend, "%list_append", 2)                                                                       \
  ROW(ListLength, "%list_length", 1)                                                                       \
  ROW(ListElement, "%list_element", 2) /* List and index; in range. */                                     \
  ROW(MapEmpty, "%map_empty", 1)       /* A finite map whose keys are ordered by `compare`. */             \
  ROW(MapFind, "%map_find", 2)         /* Key and map; an option. */                                       \
  ROW(MapAdd, "%map_add", 3)           /* Key, value and map. */                                           \
  ROW(MapRemove, "%map_remove", 2)     /* Key and map. */                                                  \
  ROW(MapBindings, "%map_bindings", 1) /* A list of pairs, by ascending key. */                            \
  ROW(IsReadOnly, "%is_read_only", 1)  /* Whether no closure that a value reaches `sets_field`. */         \
  ROW(IsCompare, "%is_compare", 1)     /* Whether a function is, by its code, `%compare` and no more. */

enum class Primitive : std::uint8_t {
#define AUTHCHECK_ROW(constant, name, arity) constant,
  AUTHCHECK_PRIMITIVES(AUTHCHECK_ROW)
#undef AUTHCHECK_ROW
};

std::string_view name(Primitive primitive);
std::size_t arity(Primitive primitive);
std::optional<Primitive> primitive_named(std::string_view name);

}  // namespace authcheck::core
