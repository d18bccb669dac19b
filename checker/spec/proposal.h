// Guesses a spec from OCaml files, as a draft for the user to correct. No verdict depends on the guess.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace authcheck::checker {

/// The text of a spec that is to stand in `folder`. The sides are told by their names, and an interface by
/// where the verifier has a digest and the ideal a value. Throws `InputError`, and needs `with_large_stack`.
std::string propose_spec(const std::filesystem::path& folder,
                         const std::vector<std::filesystem::path>& files);

}  // namespace authcheck::checker
