// What single steps of a run compared and computed.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "checker/refute/solve/word.h"

namespace authcheck::checker::refuter {

/// A string of this length is taken for a digest.
inline constexpr std::size_t kLong = 16;

inline bool is_string(Value value) { return value.is(Value::Kind::String); }

bool is_comparison(core::Primitive primitive);

/// The first parts in which two values differ; or else, if they are equal, the values themselves.
std::pair<Value, Value> difference(Value a, Value b, int depth = 0);

/// The strings on which a test for equality turned, if it did.
std::optional<std::pair<Value, Value>> compared_strings(const Step& step);

/// The last two steps in a row that read the same position of two different digests, as a comparison in
/// constant time does.
std::optional<std::pair<std::size_t, std::size_t>> last_joint_reads(const std::vector<Step>& steps);

/// Integers have no identity, so a step is taken for the source of one if it gave the same number.
std::optional<std::int64_t> number_from(const Step& step);

/// A first operand for which an arithmetic step on `a` and `b` gives `wanted`, or comes near it.
std::optional<std::int64_t> solve_for_first(core::Primitive primitive, std::int64_t a, std::int64_t b,
                                            std::int64_t wanted);

}  // namespace authcheck::checker::refuter
