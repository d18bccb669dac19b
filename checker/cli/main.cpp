// The command line.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cstdlib>
#include <thread>

#include "checker/cli/check_command.h"
#include "checker/cli/init_command.h"
#include "checker/cli/lsp_command.h"
#include "checker/cli/mutate_command.h"
#include "checker/cli/output.h"
#include "checker/cli/run_command.h"
#include "checker/cli/signals.h"
#include "checker/cli/watch.h"
#include "checker/driver/version.h"
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/text.h"
#include "checker/trusted/smt/version.h"
#include "model/base/stack.h"

namespace authcheck::checker {
namespace {

constexpr const char* kPurpose =
    "Proves OCaml code for authenticated data structures safe, secure and correct, or shows a fault.";

constexpr const char* kExamples = R"(Examples:
  authcheck init demo                       write a small project to start from
  authcheck check demo                      check every spec in a folder
  authcheck check log.yaml --only log.get   check one operation, and what it rests on
  authcheck check log.yaml --repro faults   write an OCaml program that shows each fault
  authcheck check specs --sarif out.sarif   also report for code scanning
  authcheck run log.yaml 'Log.get 0 ...'    show the proof that one computation sends

Exit status:
  0 proved, 1 refuted or rejected, 2 bad input, 3 unknown, 4 a fault of authcheck itself)";

/// Gives the exit status, whatever the work throws.
template <class Work>
int guarded(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    std::fputs(to_text(diagnostic_of(error), {}).c_str(), stderr);
    return exit_status(Verdict::Error);
  } catch (const std::exception& error) {
    std::fputs((std::string(kInternalFaultText) + printable(error.what()) + "\n").c_str(), stderr);
    return kInternalFault;
  }
}

int run_guarded(const CheckCommand& command) {
  return guarded([&] { return run(command); });
}

void read_shard(const std::string& text, CheckCommand& command) {
  const auto read = [](std::string_view digits, std::size_t& number) {
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
    return error == std::errc() && end == digits.end();
  };
  const std::size_t slash = text.find('/');
  const bool valid = slash != std::string::npos && read(text.substr(0, slash), command.shard) &&
                     read(text.substr(slash + 1), command.shards);
  if (!valid || command.shard < 1 || command.shard > command.shards || command.shards > 1000000) {
    throw CLI::ValidationError("--shard", "expected I/N with I from 1 to N, such as 2/4");
  }
}

/// `CLI::Range` lets "nan" through.
CLI::Validator at_least(double least) {
  static constexpr double kMost = 1e6;
  const auto complaint = [least](const std::string& text) {
    char* end = nullptr;
    const double number = std::strtod(text.c_str(), &end);
    const bool fits = *end == '\0' && number >= least && number <= kMost;
    return fits ? "" : fmt::format("expected a number from {} to {:.0f}, but got `{}`", least, kMost, text);
  };
  return {complaint, ""};
}

/// CLI11 takes whatever follows an option for its value, even the next option.
std::string refuse_option(const std::string& path) {
  return path.starts_with("--") ? fmt::format("expected a path, but got `{}`", path) : "";
}

/// An unset variable in a script must not switch a gate off.
std::string refuse_empty_path(const std::string& path) { return path.empty() ? "expected a path" : ""; }

/// The options that `check` and `replay` share.
CLI::App* add_checking(CLI::App* check, CheckCommand& command) {
  command.jobs = std::max(std::thread::hardware_concurrency(), 1U);
  check->add_option("SPEC_OR_FOLDER", command.paths, "What to check")->required()->type_name("");
  check
      ->add_option("--only", command.options.only,
                   "Check only this subject, and what it rests on; may be repeated")
      ->type_name("SUBJECT")
      ->allow_extra_args(false);
  check->add_option("-j,--jobs", command.jobs, "Specs and obligations to check at once (default: all cores)")
      ->type_name("N")
      ->check(at_least(1));
  check->add_option("--timeout", command.timeout_seconds, "The limit for each spec (default: 600)")
      ->type_name("SECONDS")
      ->check(at_least(0.001));
  check
      ->add_option_function<std::string>(
          "--shard", [&](const std::string& text) { read_shard(text, command); },
          "Check only every Nth spec, starting with the Ith")
      ->type_name("I/N");
  check->add_flag("--cross-check", command.cross_check, "Have cvc5 answer each query that a proof rests on");
  check->add_option("--seed", command.options.solver.seed, "The seed of Z3's random choices (default: 0)")
      ->type_name("N");

  check->option_defaults()->group("Reports");
  check->add_flag("--json", command.json, "Print JSON instead of text");
  check->add_option("--color", command.colour, "auto, always or never")
      ->type_name("WHEN")
      ->check(CLI::IsMember({"auto", "always", "never"}).description(""));
  check->add_option("--sarif", command.sarif, "Write SARIF 2.1.0")->type_name("FILE");
  check->add_option("--junit", command.junit, "Write JUnit XML")->type_name("FILE");
  check->add_option("--html", command.html, "Write one self-contained page")->type_name("FILE");
  check->add_option("--markdown", command.markdown, "Write a summary for a pull request")->type_name("FILE");
  check->add_option("--dump-smt", command.options.solver.smt_folder, "Write each query that a proof rests on")
      ->type_name("DIR");
  for (const char* name : {"--sarif", "--junit", "--html", "--markdown", "--dump-smt"})
    check->get_option(name)->check(refuse_option);
  check->option_defaults()->group("Options");
  return check;
}

CLI::App* add_check(CLI::App& app, CheckCommand& command, bool& watching) {
  CLI::App* check =
      add_checking(app.add_subcommand("check", "Check specs, and the specs in folders"), command);
  check->add_flag("--watch", watching, "Check again whenever a spec or a source changes");
  auto* twice = check->add_flag("--double-check", command.options.double_check,
                                "Search for faults even in what is proved");
  check->add_flag("--prove-only", command.options.prove_only, "Search for proofs, and not for faults")
      ->excludes(twice);
  check->add_option("--hints", command.options.hints, "Lemmas that help the proofs, in an OCaml file")
      ->check(refuse_empty_path)
      ->type_name("FILE");
  check->add_flag("--no-cache", command.no_cache, "Neither read nor write the cache");
  check->add_option("--cache-dir", command.cache_folder, "Where the cache is (default: ~/.cache/authcheck)")
      ->type_name("DIR");
  CLI::Option* baseline = check
                              ->add_option("--baseline", command.baseline,
                                           "Exit 0 unless something is weaker than this file says")
                              ->check(refuse_empty_path)
                              ->type_name("FILE");
  check->add_flag("--update-baseline", command.update_baseline, "Write that file")
      ->needs(baseline)
      ->excludes("--only", "--shard");

  check->option_defaults()->group("Reports");
  check->add_flag("--explain", command.explain, "Show the lemmas and invariants that were found");
  check->add_option("--repro", command.repro, "Write an OCaml program that shows each fault")
      ->type_name("DIR");
  check->add_option("--certificates", command.certificates, "Write the proofs, for `authcheck replay`")
      ->check(refuse_empty_path)
      ->type_name("DIR");
  for (const char* name : {"--hints", "--cache-dir", "--repro", "--baseline", "--certificates"})
    check->get_option(name)->check(refuse_option);
  return check;
}

CLI::App* add_replay(CLI::App& app, CheckCommand& command) {
  CLI::App* replay =
      add_checking(app.add_subcommand("replay", "Check the proofs in certificates, with no search"), command);
  replay->add_option("--certificates", command.certificates, "Where `check` has written them")
      ->required()
      ->check(refuse_empty_path)
      ->check(refuse_option)
      ->type_name("DIR");
  return replay->callback([&] { command.is_replay = true; });
}

CLI::App* add_init(CLI::App& app, InitCommand& command) {
  CLI::App* init = app.add_subcommand("init", "Write a small project, or propose a spec for your own");
  init->add_option("DIR", command.folder, "Where to write (default: here)")->type_name("");
  CLI::Option* files = init->add_option("FILE", command.files,
                                        "OCaml files, or a folder of a dune project, to propose a spec for")
                           ->type_name("");
  init->add_flag("--dune", command.dune, "Write a dune project with a prover and a verifier program")
      ->excludes(files);
  return init;
}

CLI::App* add_run(CLI::App& app, RunCommand& command) {
  CLI::App* run = app.add_subcommand("run", "Run a computation on the three sides, and show its proof");
  run->add_option("SPEC", command.spec, "Names the sources, the backend and the components")
      ->required()
      ->type_name("");
  run->add_option("EXPRESSION", command.expressions,
                  "OCaml in which K is the backend, and each component a module; two are compared")
      ->required()
      ->expected(1, 2)
      ->type_name("");
  run->add_flag("--json", command.json, "Print JSON, with the whole proof");
  return run;
}

CLI::App* add_lsp(CLI::App& app, CheckCommand& command) {
  CLI::App* lsp = app.add_subcommand("lsp", "Be an editor's language server, which checks on each save");
  lsp->add_option("SPEC_OR_FOLDER", command.paths, "What to check (default: the workspace)")->type_name("");
  lsp->add_option("--baseline", command.baseline, "Also show what is weaker than this file says")
      ->type_name("FILE");
  return lsp;
}

CLI::App* add_mutate(CLI::App& app, MutateCommand& command) {
  CLI::App* mutate =
      app.add_subcommand("mutate", "Change the checked code one step at a time, and check each mutant");
  command.jobs = std::max(std::thread::hardware_concurrency(), 1U);
  mutate->add_option("SPEC", command.spec, "The spec whose code is changed")->required()->type_name("");
  mutate->add_option("--file", command.file, "Change only the source with this file name")->type_name("NAME");
  mutate->add_option("--most", command.most, "Check at most this many mutants, spread evenly")
      ->type_name("N")
      ->check(at_least(1));
  mutate->add_option("--only", command.options.only, "Check only this subject; may be repeated")
      ->type_name("SUBJECT")
      ->allow_extra_args(false);
  mutate->add_option("-j,--jobs", command.jobs, "Mutants to check at once (default: all cores)")
      ->type_name("N")
      ->check(at_least(1));
  mutate->add_option("--timeout", command.timeout_seconds, "The limit for each mutant (default: 60)")
      ->type_name("SECONDS")
      ->check(at_least(0.001));
  auto* twice = mutate->add_flag("--double-check", command.options.double_check,
                                 "Search for faults even in what is proved");
  mutate->add_flag("--prove-only", command.options.prove_only, "Search for proofs, and not for faults")
      ->excludes(twice);
  mutate->add_flag("--json", command.json, "Print JSON instead of text");
  return mutate;
}

/// A script that asks for JSON gets it even for bad usage.
int refuse_usage(const std::string& cause, const std::vector<std::string>& arguments) {
  const Diagnostic error{.message = cause, .advice = "`authcheck --help` shows the usage"};
  if (std::ranges::find(arguments, "--json") != arguments.end()) print(stdout, to_json({.error = error}));
  print(stderr, to_text(error, {}));
  return exit_status(Verdict::Error);
}

int run_command_line(int count, char** arguments) {
  CLI::App app(kPurpose, "authcheck");
  app.footer(kExamples);
  app.require_subcommand(0, 1);
  app.set_version_flag("--version", "authcheck " + std::string(version()) + " (" + solver_version() + ")",
                       "Print the version and exit");
  CheckCommand check;
  bool watching = false;
  const CLI::App* check_app = add_check(app, check, watching);
  const CLI::App* replay_app = add_replay(app, check);
  const CLI::App* lsp_app = add_lsp(app, check);
  InitCommand init;
  const CLI::App* init_app = add_init(app, init);
  RunCommand computation;
  const CLI::App* run_app = add_run(app, computation);
  MutateCommand mutate;
  const CLI::App* mutate_app = add_mutate(app, mutate);
  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    return refuse_usage(error.what(), {arguments, arguments + count});
  }
  check.jobs = std::min(check.jobs, most_large_stacks() / 2);  // The rest are for helpers.
  mutate.jobs = std::min(mutate.jobs, most_large_stacks());
  if (*check_app && watching) watch(check, run_guarded);
  if (*check_app || *replay_app) return run(check);
  if (*lsp_app) return serve(check);
  if (*mutate_app) return run(mutate);
  if (*init_app) return run(init);
  if (*run_app) return run(computation);
  print(stderr, app.help());
  return exit_status(Verdict::Error);
}

}  // namespace
}  // namespace authcheck::checker

int main(int count, char** arguments) {
  using namespace authcheck::checker;
  report_crashes();
  const int status = guarded([&] { return run_command_line(count, arguments); });
  // A check that ran out of time may still be running, so nothing static may be destroyed.
  std::fflush(nullptr);
  std::_Exit(status);
}
