// Random well-typed programs. They need `tests/model/concrete/programs/check.ml`.
#pragma once

#include <cstddef>
#include <cstdint>

#include "model/loader.h"

namespace authcheck::test {

/// A program whose `cases` are this many random expressions. It depends on the seed alone.
SourcePtr generated_program(std::uint32_t seed, std::size_t cases);

/// The same, but each of `cases` takes two integers, a string and a list of integers.
SourcePtr generated_functions(std::uint32_t seed, std::size_t cases);

}  // namespace authcheck::test
