// Random well-typed programs for the corpus.
#pragma once

#include <cstddef>
#include <cstdint>

#include "model/loader.h"

namespace authcheck::test {

/// A program whose `cases` are this many random expressions. It depends on the seed alone.
SourcePtr generated_program(std::uint32_t seed, std::size_t cases);

}  // namespace authcheck::test
