#include "checker/cli/init_command.h"

#include <fmt/core.h>

#include <map>

#include "checker/cli/output.h"
#include "checker/init/proposal.h"
#include "checker/report/escape.h"
#include "model/base/source.h"
#include "model/base/stack.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr const char* kStarterSource =
#include "embedded/starter_source.inc"
    ;
constexpr const char* kStarterSpec =
#include "embedded/starter_spec.inc"
    ;
constexpr const char* kSchema =
#include "embedded/schema.inc"
    ;

/// A guess that does not fit the sources is still a start, so it is printed.
std::string proposed_spec(const InitCommand& command) {
  Proposal proposal;
  with_large_stack([&] {
    proposal = propose_spec(command.folder, {command.files.begin(), command.files.end()});
  });
  if (!proposal.flaw) return proposal.text;
  print(stdout, proposal.text);
  throw InputError(proposal.flaw->location(),
                   fmt::format("the proposal on standard output needs mending, so nothing was written: {}",
                               proposal.flaw->what()));
}

}  // namespace

int run(const InitCommand& command) {
  const fs::path folder = command.folder;
  if (folder.extension() == ".ml")
    throw InputError(Location{}, "name the folder first, and then the OCaml files");
  const std::string spec = command.files.empty() ? kStarterSpec : proposed_spec(command);
  std::map<fs::path, std::string> files{
      {folder / "authcheck.schema.json", kSchema},
      {folder / "spec.yaml", "# yaml-language-server: $schema=authcheck.schema.json\n" + spec}};
  if (command.files.empty()) files.emplace(folder / "tree.ml", kStarterSource);
  for (const auto& [path, text] : files) {
    std::error_code ignored;
    if (fs::exists(fs::symlink_status(path, ignored))) {
      throw InputError(Location{}, fmt::format("`{}` exists already, so nothing was written", path.string()));
    }
  }
  for (const auto& [path, text] : files) {
    write_file(path, text);
    print(stdout, fmt::format("wrote {}\n", printable(path.string())));
  }
  print(stdout, fmt::format("next: authcheck check {}\n", printable(command.folder)));
  return 0;
}

}  // namespace authcheck::checker
