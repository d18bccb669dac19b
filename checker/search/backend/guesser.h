// Guesses how a backend works, and mends the guess where a goal fails.
#pragma once

#include "checker/search/backend/layouts.h"

namespace authcheck::checker::search {

class Guesser {
 public:
  /// It runs examples in the world, so no goal should be derived there. Throws `logic::Malformed`.
  explicit Guesser(obligations::BackendWorld& world);

  [[nodiscard]] const obligations::Guess& guess() const { return layouts_.guess; }
  /// Changes the one part of the guess that may be why a goal has failed. Answers false if there is none.
  bool mend(const std::string& member, const std::vector<obligations::Property>& properties);

 private:
  FormatGuess format_;
  LayoutGuess layouts_;
};

}  // namespace authcheck::checker::search
