// The skeleton of the hint that an `unknown` lacks: a lemma about one call, with holes for what it says.
//
//     let climb_invariant (root : string) (h : string) (proof : string list) =
//       let run = local Log.Verifier.contains "climb" root h proof in
//       requires (real run);
//       requires true; (* what holds at each call *)
//       ensures true; (* what follows from that *)
//       decreases (rank run)
#pragma once

#include "checker/search/explain/gap.h"
#include "obligations/component/component.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker::search {

struct Surroundings {
  const obligations::SpecText* text;  ///< Null if no skeleton is wanted.
  const core::Program& program;
  const obligations::Operation* operation = nullptr;  ///< Null for a scheme or a property.
};

/// A file of hints that has been type-checked. Empty if a hint has no way to name the call.
std::string skeleton(Blame blame, const obligations::Goal& goal, const translate::Translator& translator,
                     const Surroundings& around);

}  // namespace authcheck::checker::search
