// The libraries and programs of a dune project.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace authcheck::checker {

struct DuneTarget {
  std::filesystem::path folder;    ///< From the working folder, as are the sources.
  std::vector<std::string> names;  ///< Of a library: its own and its public one. A program has none.
  std::vector<std::filesystem::path> sources;
  std::vector<std::string> libraries;  ///< With its preprocessors.
  std::vector<std::string> opens;
  bool is_own = true;  ///< Neither a test nor vendored.
};

/// Whether it has a `dune` or a `dune-project` file.
bool is_dune_folder(const std::filesystem::path& folder);

/// The targets that have sources, in the whole project that holds the folder. Throws `InputError`.
std::vector<DuneTarget> read_dune_project(const std::filesystem::path& folder);

}  // namespace authcheck::checker
