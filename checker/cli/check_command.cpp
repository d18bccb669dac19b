#include "checker/cli/check_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "checker/cache/cache.h"
#include "checker/certificate/certificate.h"
#include "checker/cli/batch.h"
#include "checker/cli/destinations.h"
#include "checker/cli/gate.h"
#include "checker/cli/output.h"
#include "checker/cli/subjects.h"
#include "checker/driver/reuse.h"
#include "checker/driver/second_solver.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"
#include "checker/trusted/smt/solver.h"
#include "checker/trusted/spec/search.h"
#include "model/parse_cache.h"

namespace authcheck::checker {
namespace {

bool wants_colour(const std::string& choice) {
  if (choice != "auto") return choice == "always";
  const char* refusal = std::getenv("NO_COLOR");
  return is_terminal(stdout) && (refusal == nullptr || *refusal == '\0');
}

using SpecPaths = std::vector<std::filesystem::path>;

SpecPaths all_specs(const CheckCommand& command, RunResult& result) {
  const SpecFiles files = find_specs(command.paths);
  for (const auto& file : files.passed_over)
    result.notes.push_back(file.string() + " is not a spec, and was passed over");
  for (const auto& link : files.broken_links)
    result.notes.push_back(link.string() + " is a link to nowhere, and was passed over");
  if (!files.empty.empty())
    result.error = Diagnostic{
        "there is no spec in this folder", {.path = files.empty[0]}, {}, "`authcheck init` writes one"};
  return files.specs;
}

struct Shard {
  SpecPaths specs;
  SpecPaths others;
};

Shard shard_of(const SpecPaths& specs, const CheckCommand& command) {
  Shard shard;
  for (std::size_t i = 0; i < specs.size(); ++i)
    (i % command.shards + 1 == command.shard ? shard.specs : shard.others).push_back(specs[i]);
  return shard;
}

Shared shared_by_specs(const CheckCommand& command, const SpecPaths& specs) {
  Shared shared{.parses = std::make_shared<ParseCache>()};
  if (specs.size() > 1 && !command.is_replay) shared.pool = std::make_shared<Pool>();
  const bool wants_search = command.options.double_check || command.cross_check ||
                            !command.options.solver.smt_folder.empty() || !command.certificates.empty();
  const std::filesystem::path chosen = command.cache_folder;
  const std::filesystem::path folder = chosen.empty() ? default_cache_folder() : chosen;
  if (!command.no_cache && !wants_search && !folder.empty()) shared.cache = std::make_shared<Cache>(folder);
  return shared;
}

void check_all(const CheckCommand& command, const Shard& shard, const Shared& shared, const OnSpec& on_spec,
               RunResult& result) {
  StatusLine status;
  // By the paths of their specs. A check that runs out of time has still added what it proved.
  std::map<std::filesystem::path, std::shared_ptr<Certificate>> written;
  if (!command.certificates.empty() && !command.is_replay) {
    for (const auto& spec : shard.specs) written[spec] = std::make_shared<Certificate>(false);
  }
  const auto finished = [&](SpecResult spec) {
    status.clear();
    if (!written.empty() && !spec.error && !spec.findings.empty())
      write_file(certificate_file(command.certificates, spec.path), written.at(spec.path)->text());
    const bool is_left_out = spec.findings.empty() && !spec.error && spec.interruption.empty();
    if (is_left_out && !command.options.only.empty()) return;
    on_spec(spec);
    result.specs.push_back(std::move(spec));
  };
  if (shard.specs.empty() && !result.error)
    result.error = Diagnostic{"this shard is empty, for there are fewer specs than shards"};
  CheckOptions options = command.options;
  // With fewer specs than jobs, the rest go to their obligations.
  options.threads = (command.jobs - 1) / std::max<std::size_t>(shard.specs.size(), 1) + 1;
  if (command.jobs > 1) options.solver.helpers = std::make_shared<std::atomic<std::size_t>>(command.jobs / 2);
  options.solver.answers = no_answers();
  options.solver.prunes = !command.is_replay && (command.cross_check || !command.certificates.empty() ||
                                                 !options.solver.smt_folder.empty());
  options.solver.explains = command.explain || command.json || !command.html.empty();
  if (command.cross_check) options.solver.second_solver = std::make_shared<SecondSolver>();
  const auto check = [options, shared, written, folder = command.certificates, jobs = command.jobs,
                      last = shard.specs.empty() ? "" : shard.specs.back()](const auto& spec,
                                                                            const Observer& observer) {
    CheckOptions own = options;
    // No further spec takes the job that ends first.
    if (spec == last) own.threads = std::min(jobs, own.threads + 1);
    if (!folder.empty()) {
      const auto& certificate = own.solver.certificate =
          written.empty() ? std::make_shared<Certificate>(true) : written.at(spec);
      // The subjects that `--only` leaves out keep their proofs.
      if (certificate->is_replayed || !options.only.empty())
        certificate->load(certificate_file(folder, spec));
    }
    check_spec(spec, own, observer, shared);
  };
  run_batch({.specs = shard.specs,
             .jobs = command.jobs,
             .timeout = std::chrono::duration<double>(command.timeout_seconds),
             .check = check,
             .waiting = [&](const std::string& text) { status.show(text); },
             .finished = finished});
  if (command.cross_check) result.notes.push_back(options.solver.second_solver->summary());
  if (!result.error) result.error = missing_subject(command.options.only, result.specs, shard.others);
  result.is_left_to_other_shards = !result.error && result.specs.empty();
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
  if (!command.markdown.empty()) write_file(command.markdown, to_markdown(result));
}

/// Whether the step went well.
template <class Step>
bool noting_errors(RunResult& result, Step step) {
  try {
    step();
    return true;
  } catch (const InputError& error) {
    result.error = diagnostic_of(error);
    return false;
  }
}

}  // namespace

RunResult check(const CheckCommand& command, const OnSpec& on_spec) {
  const auto start = std::chrono::steady_clock::now();
  RunResult result;
  SpecPaths specs;
  noting_errors(result, [&] { specs = all_specs(command, result); });
  result.first_path = specs.empty() ? command.paths.at(0) : specs[0].string();
  if (noting_errors(result, [&] { check_destinations(command, specs); })) {
    noting_errors(result, [&] {
      const Shard shard = shard_of(specs, command);
      const Shared shared = shared_by_specs(command, shard.specs);
      const auto gate =
          command.baseline.empty() ? nullptr : std::make_unique<Gate>(command, specs, shared.parses);
      check_all(command, shard, shared, on_spec, result);
      if (gate) gate->judge(shard.specs, result);
    });
    result.time = std::chrono::steady_clock::now() - start;
    noting_errors(result, [&] { write_reports(command, result); });
  }
  return result;
}

int run(const CheckCommand& command) {
  const TextStyle style{wants_colour(command.colour), command.explain};
  const RunResult result = check(command, [&](const SpecResult& spec) {
    if (!command.json) print(stdout, to_text(spec, style));
  });
  print(stdout, command.json ? to_json(result) : closing_text(result, style));
  return exit_status(result);
}

}  // namespace authcheck::checker
