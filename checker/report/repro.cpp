#include <cctype>
#include <filesystem>
#include <set>

#include "checker/report/formats.h"

namespace authcheck::checker {
namespace {

constexpr std::size_t kLongestPart = 60;

std::string name_part(std::string_view text) {
  std::string part = "_";
  for (const unsigned char c : text.substr(0, kLongestPart))
    part += std::isalnum(c) != 0 ? static_cast<char>(std::tolower(c)) : '_';
  return part;
}

/// A file called `spec.yaml` is known by its folder.
std::string repro_prefix(const std::filesystem::path& path) {
  const std::filesystem::path folder = path.parent_path().filename();
  return "repro" + name_part((path.stem() == "spec" && !folder.empty() ? folder : path.stem()).native());
}

}  // namespace

std::vector<ReproFile> repro_files(const RunResult& run) {
  std::vector<ReproFile> files;
  std::set<std::string> taken;
  for (const SpecResult& spec : run.specs) {
    for (const Finding& finding : spec.findings) {
      if (!finding.counterexample) continue;
      const std::string stem =
          repro_prefix(spec.path) + name_part(finding.subject) + name_part(name(finding.property));
      std::string unique = stem;
      for (int i = 2; !taken.insert(unique).second; ++i) unique = stem + name_part(std::to_string(i));
      files.push_back({unique + ".ml", finding.counterexample->repro});
    }
  }
  return files;
}

bool may_name_repro(std::string_view name, const std::filesystem::path& spec) {
  return name.starts_with(repro_prefix(spec) + "_") && name.ends_with(".ml");
}

}  // namespace authcheck::checker
