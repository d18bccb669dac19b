// Guesses a spec from OCaml files, as a draft for the user to correct. No verdict depends on the guess.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck::checker {

struct Proposal {
  std::string text;
  std::optional<InputError> flaw;  ///< The `error` that a check of it would give.
};

/// The text of a spec that is to stand in `folder`. The sides are told by their names, and an interface by
/// where the verifier has a digest and the ideal a value. Throws `InputError`, and needs `with_large_stack`.
Proposal propose_spec(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& files);

}  // namespace authcheck::checker
