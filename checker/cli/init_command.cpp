#include "checker/cli/init_command.h"

#include <fmt/core.h>

#include <map>

#include "checker/cli/check_command.h"
#include "checker/cli/output.h"
#include "checker/init/proposal.h"
#include "checker/report/escape.h"
#include "model/base/source.h"
#include "model/base/stack.h"
#include "model/prelude/authentikit.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

using Files = std::map<fs::path, std::string>;

const std::initializer_list<prelude::EmbeddedFile> kStarter{
#include "embedded/starter.inc"
};
const std::initializer_list<prelude::EmbeddedFile> kDuneStarter{
#include "embedded/dune_starter.inc"
};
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

Files starter(const InitCommand& command) {
  Files files;
  for (const auto& [path, text] : command.dune ? kDuneStarter : kStarter) files.emplace(path, text);
  if (!command.dune) return files;
  for (const auto& [path, text] : prelude::authentikit_files())
    files.emplace(fs::path("vendor/authentikit") / path, text);
  return files;
}

void refuse_existing(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(path, ignored)))
    throw InputError(Location{}, fmt::format("`{}` exists already, so nothing was written", path.string()));
}

void write_new(const fs::path& folder, Files files) {
  files["spec.yaml"].insert(0, "# yaml-language-server: $schema=authcheck.schema.json\n");
  files["authcheck.schema.json"] = kSchema;
  for (const auto& [path, text] : files) refuse_existing(folder / path);
  for (const auto& [path, text] : files) {
    write_file(folder / path, text);
    print(stdout, fmt::format("wrote {}\n", printable((folder / path).string())));
  }
}

/// The baseline comes from a check, so it says what this authcheck proves.
int write_dune_project(const InitCommand& command) {
  const fs::path folder = command.folder;
  refuse_existing(folder / "authcheck.baseline");
  write_new(folder, starter(command));
  const int status = run(CheckCommand{
      .paths = {folder / "spec.yaml"}, .baseline = folder / "authcheck.baseline", .update_baseline = true});
  print(stdout, fmt::format("next: cd {} && dune build && dune test\n", printable(command.folder)));
  return status;
}

}  // namespace

int run(const InitCommand& command) {
  if (fs::path(command.folder).extension() == ".ml")
    throw InputError(Location{}, "name the folder first, and then the OCaml files");
  if (command.dune) return write_dune_project(command);
  write_new(command.folder,
            command.files.empty() ? starter(command) : Files{{"spec.yaml", proposed_spec(command)}});
  print(stdout, fmt::format("next: authcheck check {}\n", printable(command.folder)));
  return 0;
}

}  // namespace authcheck::checker
