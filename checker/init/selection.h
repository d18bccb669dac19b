// What a proposed spec says of the build: its sources, its libraries and what it opens.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "checker/init/project.h"

namespace authcheck::checker {

struct Selection {
  std::vector<std::filesystem::path> files;  ///< Each after those whose modules it names.
  bool has_globs = false;                    ///< A folder that is taken whole is written as one.
  std::set<std::string> libraries;
  std::set<std::string> unknown_libraries;  ///< A spec may not name these.
  std::vector<std::string> opens;
  std::set<std::string> unshared_opens;
};

/// The files, and those of the project that they need. Throws `InputError`.
Selection select_sources(const std::vector<std::filesystem::path>& files,
                         const std::vector<DuneTarget>& project);

/// The first keys of a spec that is to stand in `folder`.
std::string build_keys(const Selection& selection, const std::filesystem::path& folder);

}  // namespace authcheck::checker
