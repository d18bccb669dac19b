// Guesses a spec from OCaml files or a dune project, as a draft for the user to correct. No verdict depends
// on the guess. Each function throws `InputError`, and needs `with_large_stack`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck::checker {

inline constexpr const char* kSchemaComment = "# yaml-language-server: $schema=authcheck.schema.json\n";

struct Proposal {
  std::string text;
  std::optional<InputError> flaw;    ///< Why it is unfinished: the first `error` that a check gave.
  std::vector<std::string> missing;  ///< What could not be guessed. The text has a comment in its place.
  std::vector<std::string> notes;
};

/// The text of a spec that is to stand in `folder`.
Proposal propose_spec(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& files);

/// The same, for the most promising of the libraries and programs that dune builds under `code`. Nothing if
/// there is none.
std::optional<Proposal> propose_for_project(const std::filesystem::path& folder,
                                            const std::filesystem::path& code);

}  // namespace authcheck::checker
