#include "checker/cli/check_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "checker/cache/cache.h"
#include "checker/cli/batch.h"
#include "checker/cli/output.h"
#include "checker/report/formats.h"
#include "checker/report/text.h"
#include "checker/solver/second_solver.h"
#include "checker/spec/search.h"
#include "model/parse_cache.h"

namespace authcheck::checker {
namespace {

bool wants_colour(const std::string& choice) {
  if (choice != "auto") return choice == "always";
  const char* refusal = std::getenv("NO_COLOR");
  return is_terminal(stdout) && (refusal == nullptr || *refusal == '\0');
}

std::vector<std::filesystem::path> chosen_specs(const CheckCommand& command, RunResult& result) {
  const SpecFiles files = find_specs(command.paths);
  for (const auto& file : files.passed_over)
    result.notes.push_back(file.string() + " is not a spec, and was passed over");
  if (!files.empty.empty())
    result.error = Diagnostic{
        "there is no spec in this folder", {.path = files.empty[0]}, {}, "`authcheck init` writes one"};
  std::vector<std::filesystem::path> specs;
  for (std::size_t i = command.shard - 1; i < files.specs.size(); i += command.shards)
    specs.push_back(files.specs[i]);
  if (specs.empty() && !result.error)
    result.error = Diagnostic{"this shard is empty, for there are fewer specs than shards"};
  return specs;
}

/// A misspelt subject beside a right one must not pass for checked.
void demand_subjects(const std::vector<std::string>& subjects, RunResult& result) {
  for (const std::string& only : subjects) {
    const auto matches = [&](const Finding& finding) {
      return (finding.subject + ".").starts_with(only + ".") ||
             (finding.subject == "backend" && only.starts_with("backend."));
    };
    const auto may_have = [&](const SpecResult& spec) {
      return spec.error || !spec.interruption.empty() || std::ranges::any_of(spec.findings, matches);
    };
    if (result.error || std::ranges::any_of(result.specs, may_have)) continue;
    result.error = Diagnostic{fmt::format("no spec has the subject `{}`", only),
                              {},
                              {},
                              "--only takes `backend`, a component, `component.operation` or a client"};
  }
}

Shared shared_by_specs(const CheckCommand& command) {
  Shared shared{.parses = std::make_shared<ParseCache>()};
  if (command.no_cache) return shared;
  const std::filesystem::path chosen = command.cache_folder;
  shared.cache = std::make_shared<Cache>(chosen.empty() ? default_cache_folder() : chosen);
  return shared;
}

void check_all(const CheckCommand& command, const TextStyle& style, RunResult& result) {
  StatusLine status;
  const auto finished = [&](SpecResult spec) {
    status.clear();
    const bool is_left_out = spec.findings.empty() && !spec.error && spec.interruption.empty();
    if (is_left_out && !command.options.only.empty()) return;
    if (!command.json) print(stdout, to_text(spec, style));
    result.specs.push_back(std::move(spec));
  };
  const std::vector<std::filesystem::path> specs = chosen_specs(command, result);
  CheckOptions options = command.options;
  // With fewer specs than jobs, the rest go to their obligations.
  options.threads = (command.jobs - 1) / std::max<std::size_t>(specs.size(), 1) + 1;
  if (command.cross_check) options.solver.second_solver = std::make_shared<SecondSolver>();
  const auto check = [options, shared = shared_by_specs(command)](const auto& spec,
                                                                  const Observer& observer) {
    check_spec(spec, options, observer, shared);
  };
  run_batch({.specs = specs,
             .jobs = command.jobs,
             .timeout = std::chrono::duration<double>(command.timeout_seconds),
             .check = check,
             .waiting = [&](const std::string& text) { status.show(text); },
             .finished = finished});
  if (command.cross_check) result.notes.push_back(options.solver.second_solver->summary());
  demand_subjects(command.options.only, result);
}

void write_reports(const CheckCommand& command, RunResult& result) {
  if (!command.repro.empty()) {
    for (const ReproFile& file : repro_files(result)) {
      const std::filesystem::path path = std::filesystem::path(command.repro) / file.name;
      write_file(path, file.text);
      result.notes.push_back("wrote " + path.string());
    }
  }
  if (!command.sarif.empty()) write_file(command.sarif, to_sarif(result));
  if (!command.junit.empty()) write_file(command.junit, to_junit(result));
  if (!command.html.empty()) write_file(command.html, to_html(result));
}

template <class Step>
void noting_errors(RunResult& result, Step step) {
  try {
    step();
  } catch (const InputError& error) {
    result.error = Diagnostic{error.what(), error.location()};
  }
}

}  // namespace

int run(const CheckCommand& command) {
  const auto start = std::chrono::steady_clock::now();
  const TextStyle style{wants_colour(command.colour), command.explain};
  RunResult result;
  noting_errors(result, [&] { check_all(command, style, result); });
  result.time = std::chrono::steady_clock::now() - start;
  noting_errors(result, [&] { write_reports(command, result); });
  print(stdout, command.json ? to_json(result) : closing_text(result, style));
  return exit_status(verdict_of(result));
}

}  // namespace authcheck::checker
