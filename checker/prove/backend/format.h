// Guesses the form of a backend's evidence, by trying each function in it on an example.
#pragma once

#include "checker/prove/backend/generalize.h"
#include "checker/prove/goals/codec/laws.h"

namespace authcheck::checker::guess {

/// An example of a value that can be authenticated, and the evidence for all such.
Term example_value(symbolic::Terms& terms, int number);
Term example_evidence(symbolic::Run& run, const obligations::Members& members);

/// It has no `refusals`, and its digests are as long as the example's. Throws `Stuck` if there is no guess.
obligations::Format guess_format(symbolic::Engine& engine,
                                 const obligations::Sides<obligations::Members>& members);

/// The same with the ways in which the readers are seen to refuse a string, or nothing if they may do worse.
std::optional<obligations::Format> with_refusals(symbolic::Engine& engine,
                                                 const obligations::Sides<obligations::Members>& members,
                                                 const obligations::Purity& purity,
                                                 obligations::Format format);

/// The shape with strings of any length and any bytes.
const Shape* with_any_strings(symbolic::Context& context, const Shape* shape);

/// What a function of some evidence writes for a value, or null if it is no writer of that kind.
Term try_writing(symbolic::Run& run, Term function, obligations::EvidenceLayout::Writing writing, Term value);

}  // namespace authcheck::checker::guess
