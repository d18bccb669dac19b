// What a project's dune files say of the names in a source: which library wraps it, and what it opens.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/loader.h"

namespace authcheck::checker {

/// `(library (name merkle) (flags (:standard -open Import)))`
struct DuneForm {
  std::string kind;
  /// The atoms of each field, at any depth. Each is a `Source` with its line of the dune file. A `\` comes
  /// again where its brackets close, so each turns from adding atoms to removing them, or back.
  std::map<std::string, std::vector<SourcePtr>> fields;
};

/// The nearest folder at or above this one that has a `dune-project`.
std::optional<std::filesystem::path> dune_root(const std::filesystem::path& folder);

/// The paths after each `-open`.
std::vector<SourcePtr> opens_among(const std::vector<SourcePtr>& flags);

/// Reads each file once. Its functions throw `InputError` if one cannot be read.
class DuneFiles {
 public:
  /// Those of the folder's `dune`; none if there is no such file.
  const std::vector<DuneForm>& forms_in(const std::filesystem::path& folder);

  /// Those whose files are built with this one's: itself, or all that `include_subdirs` joins to it.
  std::vector<std::filesystem::path> folders_built_with(const std::filesystem::path& folder);

  /// The names of the files that may be built with this folder's without lying there: those that a rule
  /// writes or copies, and what `(include_subdirs qualified)` shows. Some are not OCaml.
  std::vector<std::filesystem::path> files_from_elsewhere(const std::filesystem::path& folder);

  /// Null, unless exactly one library, executable or test has the file.
  const DuneForm* owner_of(const std::filesystem::path& file);
  std::optional<Stanza> stanza_of(const std::filesystem::path& file);

 private:
  /// The folder at or above this one that has `(include_subdirs unqualified)`, if that reaches here.
  std::optional<std::filesystem::path> joined_under(const std::filesystem::path& folder);
  /// This folder and those above it, up to one that has `(include_subdirs qualified)`. None if none has.
  std::vector<std::filesystem::path> qualifying(const std::filesystem::path& folder);
  std::vector<const DuneForm*> owners_in(const std::filesystem::path& folder,
                                         const std::filesystem::path& file);

  std::map<std::filesystem::path, std::vector<DuneForm>> forms_;
  std::map<std::filesystem::path, std::optional<std::filesystem::path>> roots_;
};

}  // namespace authcheck::checker
