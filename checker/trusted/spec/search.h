// Finds the specs among the files and folders that a user names.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace authcheck::checker {

struct SpecFiles {
  std::vector<std::filesystem::path> specs;  ///< Each once, in a fixed order. A named one may not exist.
  std::vector<std::filesystem::path> passed_over;   ///< YAML files in the folders that are no specs.
  std::vector<std::filesystem::path> broken_links;  ///< In the folders.
  std::vector<std::filesystem::path> empty;         ///< Named folders with no spec in them.
};

bool is_yaml_file(const std::filesystem::path& path);

/// A folder is searched to any depth and through links, but not inside folders whose names start with `.` or
/// `_`. Throws `InputError` if one cannot be read.
SpecFiles find_specs(const std::vector<std::string>& paths);

}  // namespace authcheck::checker
