#include "checker/cli/destinations.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <map>
#include <variant>

#include "checker/certificate/certificate.h"
#include "checker/report/formats.h"
#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/recognise.h"
#include "checker/trusted/spec/search.h"
#include "checker/trusted/spec/sources.h"
#include "checker/trusted/spec/spec.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

/// As many as Linux follows.
constexpr int kMostLinks = 40;

/// Where a write to the path lands, once the folders on the way are made.
fs::path landing_of(fs::path path) {
  for (int i = 0; i < kMostLinks; ++i) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
    if (error) break;
    // It leaves a link to a missing file as it is, and any link after `missing/..`.
    const fs::path target = fs::read_symlink(resolved, error);
    const fs::path next = error ? resolved : resolved.parent_path() / target;
    if (next == path) break;
    path = next;
  }
  return path;
}

/// All names of a file have the same: its inode, or where it would be made.
using FileIdentity = std::variant<std::pair<dev_t, ino_t>, fs::path>;

FileIdentity identity_of(const fs::path& path) {
  const fs::path landing = landing_of(path);
  struct stat status {};
  if (stat(landing.c_str(), &status) != 0) return landing;
  return std::pair{status.st_dev, status.st_ino};
}

fs::file_status status_of(const fs::path& path) {
  std::error_code missing;
  return fs::status(path, missing);
}

/// The files that are spoken for, each with what it is.
class Claims {
 public:
  void add_input(const fs::path& path, std::string_view role) {
    owners_.emplace(identity_of(path), fmt::format("the {} `{}`", role, path.lexically_normal().string()));
  }

  void add_folder(std::string_view flag, const fs::path& path) {
    const fs::file_status status = status_of(landing_of(path));
    if (fs::exists(status) && !fs::is_directory(status)) refuse(flag, path, "it is a file, and not a folder");
    add_parents(flag, path / "");
  }

  void add_report(std::string_view flag, const fs::path& path) {
    // Nothing is lost by writing to a pipe or a device.
    if (fs::is_other(status_of(path))) return;
    if (fs::is_directory(status_of(path)) || !path.has_filename()) refuse(flag, path, "it is a folder");
    // `/dev/stdout` is a link, and asks for just that.
    std::error_code ignored;
    if (!fs::is_symlink(path, ignored) && fs::equivalent(path, "/dev/stdout", ignored))
      refuse(flag, path, "it is standard output too");
    add_parents(flag, path);
    claim(flag, path);
    if (is_ocaml_file(path) || is_ocaml_file(landing_of(path)))
      refuse(flag, path, "it names an OCaml source");
    spare_spec(flag, path);
  }

  void add_repro(const fs::path& path) {
    claim("--repro", path);
    if (!is_repro_file(path)) refuse("--repro", path, "it is there, and is not an earlier repro file");
  }

 private:
  [[noreturn]] static void refuse(std::string_view flag, const fs::path& path, std::string_view cause) {
    throw InputError(Location{}, fmt::format("{} cannot write `{}`: {}", flag, path.string(), cause));
  }

  void claim(std::string_view flag, const fs::path& path) {
    const auto [owner, is_new] = owners_.emplace(identity_of(path), fmt::format("the output of {}", flag));
    if (!is_new) refuse(flag, path, "it would replace " + owner->second);
  }

  /// Folders may be shared with each other, and not with a file.
  void add_parents(std::string_view flag, const fs::path& path) {
    constexpr std::string_view kFolder = "a folder of another report";
    for (fs::path folder = landing_of(path).parent_path(); folder.has_relative_path();
         folder = folder.parent_path()) {
      const std::string& owner = owners_.emplace(identity_of(folder), kFolder).first->second;
      if (owner != kFolder) refuse(flag, path, "its folder would replace " + owner);
    }
  }

  /// The usual slip is `--sarif *.yaml`, which takes the first spec out of the run.
  static void spare_spec(std::string_view flag, const fs::path& path) {
    const fs::path landing = landing_of(path);
    if (!fs::exists(status_of(landing)) || is_report(first_bytes(landing, kReportOpeningBytes))) return;
    if (is_meant_as_spec(landing)) refuse(flag, path, "it seems to be a spec, and is not an earlier report");
    if (is_yaml_file(path) || is_yaml_file(landing))
      refuse(flag, path, "it is YAML, and not an earlier report");
  }

  std::map<FileIdentity, std::string> owners_;
};

/// Which names a run writes in a folder is known only at its end, so each that it might is looked at.
template <class Predicate>
std::vector<fs::path> entries_called(const fs::path& folder, Predicate might_be_written) {
  std::vector<fs::path> paths;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(landing_of(folder), missing)) {
    const fs::path name = entry.path().filename();
    if (might_be_written(name.native())) paths.push_back(folder / name);
  }
  return paths;
}

void add_repros(Claims& claims, const fs::path& folder, const std::vector<fs::path>& specs) {
  claims.add_folder("--repro", folder);
  const auto is_of_a_spec = [&](const std::string& name) {
    return std::ranges::any_of(specs, [&](const fs::path& spec) { return may_name_repro(name, spec); });
  };
  for (const fs::path& path : entries_called(folder, is_of_a_spec)) claims.add_repro(path);
}

void add_queries(Claims& claims, const fs::path& folder) {
  claims.add_folder("--dump-smt", folder);
  for (const fs::path& path :
       entries_called(folder, [](const std::string& name) { return name.ends_with(".smt2"); }))
    claims.add_report("--dump-smt", path);
}

void add_certificates(Claims& claims, const CheckCommand& command, const std::vector<fs::path>& specs) {
  if (!command.is_replay) claims.add_folder("--certificates", command.certificates);
  for (const fs::path& spec : specs) {
    const fs::path file = certificate_file(command.certificates, spec);
    command.is_replay ? claims.add_input(file, "certificate") : claims.add_report("--certificates", file);
  }
}

}  // namespace

void check_destinations(const CheckCommand& command, const std::vector<fs::path>& specs) {
  std::map<std::string_view, std::string> reports{{"--sarif", command.sarif},
                                                  {"--junit", command.junit},
                                                  {"--html", command.html},
                                                  {"--markdown", command.markdown}};
  std::erase_if(reports, [](const auto& report) { return report.second.empty(); });
  const std::string& queries = command.options.solver.smt_folder;
  if (reports.empty() && queries.empty() && command.repro.empty() && command.certificates.empty()) return;
  Claims claims;
  for (const fs::path& spec : specs) {
    claims.add_input(spec, "spec");
    for (const fs::path& source : inputs_of_spec(spec).sources) claims.add_input(source, "source");
  }
  if (!command.options.hints.empty()) claims.add_input(command.options.hints, "source");
  if (!command.baseline.empty()) claims.add_input(command.baseline, "baseline");
  if (!command.certificates.empty()) add_certificates(claims, command, specs);
  if (!command.repro.empty()) add_repros(claims, command.repro, specs);
  if (!queries.empty()) add_queries(claims, queries);
  for (const auto& [flag, path] : reports) claims.add_report(flag, path);
}

}  // namespace authcheck::checker
