#include "checker/trusted/spec/search.h"

#include <algorithm>
#include <cctype>
#include <deque>
#include <set>

#include "checker/trusted/spec/recognise.h"
#include "model/base/source.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

/// Visits each folder once, however many links lead to it, and under its own name if it has one in the tree.
class FolderWalk {
 public:
  explicit FolderWalk(const fs::path& root) : folders_{root} {
    for (; !folders_.empty(); folders_.pop_front()) {
      try {
        visit(folders_.front());
      } catch (const fs::filesystem_error& error) {
        throw InputError(Location{.path = error.path1()},
                         "cannot search this for specs: " + error.code().message());
      }
    }
  }

  std::set<fs::path> yaml_files;
  std::set<fs::path> broken_links;

 private:
  void visit(const fs::path& folder) {
    if (!visited_.insert(fs::canonical(folder)).second) return;
    for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
      const char first = path.filename().native()[0];
      const bool is_hidden = first == '.' || first == '_';
      std::error_code error;
      const fs::file_status status = fs::status(path, error);
      if (fs::is_directory(status)) {
        if (is_hidden) continue;
        fs::is_symlink(path) ? folders_.push_back(path) : visit(path);
      } else if (is_yaml_file(path)) {
        // An editor's lock, `.#spec.yaml`, is a link to nowhere.
        if (first != '.' || !error) yaml_files.insert(path);
      } else if (error && !is_hidden) {
        if (error == std::errc::permission_denied) throw fs::filesystem_error("", path, error);
        broken_links.insert(path);
      }
    }
  }

  std::deque<fs::path> folders_;
  std::set<fs::path> visited_;
};

}  // namespace

bool is_yaml_file(const fs::path& path) {
  std::string extension = path.extension();
  std::ranges::transform(extension, extension.begin(), [](unsigned char c) { return std::tolower(c); });
  return extension == ".yaml" || extension == ".yml";
}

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
    const FolderWalk walk(path);
    found.broken_links.insert(found.broken_links.end(), walk.broken_links.begin(), walk.broken_links.end());
    for (const fs::path& file : walk.yaml_files) {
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
