#include "obligations/obligation.h"

namespace authcheck::obligations {

std::string_view name(Side side) {
  return Sides<std::string_view>{.prover = "prover", .verifier = "verifier", .ideal = "ideal"}[side];
}

std::string_view name(Property property) {
  constexpr std::array<std::string_view, 6> kNames{"safety",  "security", "correctness",
                                                   "binding", "holds",    "linking"};
  return kNames.at(static_cast<std::size_t>(property));
}

}  // namespace authcheck::obligations
