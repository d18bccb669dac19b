#include "checker/spec/search.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "checker/spec/spec.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

bool is_yaml(const fs::path& path) {
  std::string extension = path.extension();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  return extension == ".yaml" || extension == ".yml";
}

std::set<fs::path> yaml_files(const fs::path& folder) {
  std::set<fs::path> files;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      const char first = entry->path().filename().string()[0];
      if (first == '.' || first == '_') entry.disable_recursion_pending();
      if (first != '.' && is_yaml(entry->path()) && !entry->is_directory()) files.insert(entry->path());
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError(Location{.path = folder}, "cannot search this folder: " + error.code().message());
  }
  return files;
}

}  // namespace

SpecFiles find_specs(const std::vector<std::string>& paths) {
  SpecFiles found;
  std::set<fs::path> seen;
  const auto add = [&](const fs::path& spec) {
    // Sources are relative to the folder in which a spec is named, so a link to it is another spec.
    std::error_code error;
    const fs::path folder = fs::canonical(spec.has_parent_path() ? spec.parent_path() : ".", error);
    if (seen.insert(error ? spec : folder / spec.filename()).second) found.specs.push_back(spec);
  };
  for (const std::string& path : paths) {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) {
      add(path);
      continue;
    }
    bool has_spec = false;
    for (const fs::path& file : yaml_files(path)) {
      if (is_meant_as_spec(file)) {
        has_spec = true;
        add(file);
      } else {
        found.passed_over.push_back(file);
      }
    }
    if (!has_spec) found.empty.emplace_back(path);
  }
  return found;
}

}  // namespace authcheck::checker
