#include "checker/cli/init_command.h"

#include <fmt/core.h>

#include <map>

#include "checker/cli/check_command.h"
#include "checker/cli/output.h"
#include "checker/init/project.h"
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

Files starter(const InitCommand& command) {
  Files files;
  for (const auto& [path, text] : command.dune ? kDuneStarter : kStarter) files.emplace(path, text);
  files["spec.yaml"].insert(0, kSchemaComment);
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
  // A schema that is there stays, so that a spec can be deleted and proposed again.
  std::error_code ignored;
  if (!fs::is_regular_file(folder / "authcheck.schema.json", ignored))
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

std::string remarks_on(const Proposal& proposal) {
  std::string text;
  for (const std::string& note : proposal.notes) text += fmt::format("note: {}\n", printable(note));
  for (const std::string& lack : proposal.missing) text += fmt::format("missing: {}\n", printable(lack));
  return text;
}

/// A guess that does not fit the files is still a start, so it is printed.
Proposal propose_for_files(const InitCommand& command) {
  Proposal proposal = propose_spec(command.folder, {command.files.begin(), command.files.end()});
  if (!proposal.flaw) return proposal;
  print(stdout, proposal.text);
  print(stderr, remarks_on(proposal));
  throw InputError(proposal.flaw->location(),
                   fmt::format("the proposal on standard output needs mending, so nothing was written: {}",
                               proposal.flaw->what()));
}

/// Nothing where the starter is meant.
std::optional<Proposal> proposal_for(const InitCommand& command) {
  std::error_code missing;
  if (command.files.size() == 1 && fs::is_directory(command.files[0], missing)) {
    if (auto proposal = propose_for_project(command.folder, command.files[0])) return proposal;
    throw InputError(
        Location{},
        fmt::format("dune builds no library or program under `{}`: name the `.ml` files", command.files[0]));
  }
  if (!command.files.empty()) return propose_for_files(command);
  return is_dune_folder(command.folder) ? propose_for_project(command.folder, command.folder) : std::nullopt;
}

}  // namespace

int run(const InitCommand& command) {
  const fs::path folder = command.folder;
  if (folder.extension() == ".ml")
    throw InputError(Location{}, "name the folder first, and then the OCaml files");
  if (command.dune) return write_dune_project(command);
  std::optional<Proposal> proposal;
  with_large_stack([&] { proposal = proposal_for(command); });
  write_new(folder, proposal ? Files{{"spec.yaml", proposal->text}} : starter(command));
  if (proposal) print(stdout, remarks_on(*proposal));
  const bool is_unfinished = proposal && proposal->flaw;
  if (is_unfinished) {
    const std::string place = to_string(proposal->flaw->location());
    print(stdout, printable(fmt::format("unfinished: {}{}{}", place, place.empty() ? "" : ": ",
                                        proposal->flaw->what())) +
                      "\n");
  }
  print(stdout, fmt::format("next: {}authcheck check {}\n", is_unfinished ? "finish the spec, then " : "",
                            printable(command.folder)));
  return 0;
}

}  // namespace authcheck::checker
