// Applies edits to the inputs of a run, and keeps the length prefixes around them true.
#pragma once

#include <vector>

#include "checker/refute/solve/dataflow.h"

namespace authcheck::checker::refuter {

/// As edits of the inputs' own bytes. One that no such bytes can give is dropped.
std::vector<Edit> in_plain(const std::vector<Edit>& edits, const std::vector<Input>& inputs);

/// Adds an edit for each numeral or byte that the run read as the length of a slice that `edits` resize.
std::vector<Edit> with_lengths(std::vector<Edit> edits, Dataflow& dataflow);

/// An edit that overlaps an earlier one is dropped. After this, the run's strings are no longer valid.
void apply_edits(const std::vector<Edit>& edits, const std::vector<Input>& inputs);

}  // namespace authcheck::checker::refuter
