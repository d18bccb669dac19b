// Guesses what there is to check in loaded sources.
#pragma once

#include <string>
#include <vector>

#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

struct GuessedSubjects {
  std::vector<std::string>
      keys;  ///< Top-level keys of a spec, with their entries. What is unfinished is a comment.
  std::vector<std::string> missing;  ///< What the unfinished entries lack.
};

/// Uses the sources and the build alone. Throws `InputError` if they cannot be loaded.
GuessedSubjects guess_subjects(const obligations::SpecText& spec);

}  // namespace authcheck::checker
