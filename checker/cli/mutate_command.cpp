#include "checker/cli/mutate_command.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>

#include "checker/cli/batch.h"
#include "checker/cli/output.h"
#include "checker/cli/signals.h"
#include "checker/cli/subjects.h"
#include "checker/mutate/mutation.h"
#include "checker/mutate/sieve.h"
#include "checker/report/escape.h"
#include "checker/report/json.h"
#include "checker/report/text.h"
#include "checker/trusted/smt/solver.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "model/parse_cache.h"

namespace authcheck::checker {
namespace {

using obligations::SpecText;

constexpr std::string_view kFault = "fault";

/// Shared with the threads of a batch, which may outlive the command.
struct Campaign {
  SpecText spec;
  std::vector<Mutation> mutations;
  CheckOptions options;
  std::shared_ptr<ParseCache> parses = std::make_shared<ParseCache>();
};

std::vector<Mutation> choose_mutations(const SpecText& spec, const MutateCommand& command) {
  std::vector<Mutation> all = mutations_of(spec, obligations::resolve(spec));
  std::erase_if(all, [&](const Mutation& mutation) {
    return !command.file.empty() &&
           std::filesystem::path(mutation.place.source->path).filename() != command.file;
  });
  all = Sieve(spec).select(all, command.most);
  if (all.empty())
    throw InputError(Location{.path = command.spec}, "the spec reaches no code that can be changed" +
                                                         (command.file.empty() ? "" : " in " + command.file));
  return all;
}

/// Ends the check of a mutant at its first fault.
struct Noticed {
  Finding fault;
};

/// A fault of authcheck on one mutant is a result like any other, so that the rest are still checked.
void check_mutant(const Campaign& campaign, const Mutation& mutation, Observer observer) {
  const SpecText text = mutated(campaign.spec, mutation);
  const CheckOptions& options = campaign.options;
  // A double check goes on, since the engines may yet disagree on another property.
  if (!options.double_check) {
    observer.drafted = [tell = observer.drafted](const Finding& draft) {
      if (draft.verdict == Verdict::Refuted) throw Noticed{draft};
      tell(draft);
    };
  }
  try {
    const obligations::Resolved resolved = obligations::resolve(text, campaign.parses);
    check_resolved(text, resolved, make_engines(text, resolved, options.solver), options, observer);
  } catch (const Noticed& noticed) {
    observer.found(noticed.fault);
  } catch (const std::logic_error& error) {
    throw InputError(Location{}, std::string(kInternalFaultText) + error.what());
  }
}

class Tally {
 public:
  explicit Tally(bool as_json) : as_json_(as_json) {}

  void add(const Mutation& mutation, const SpecResult& result) {
    const bool fault = result.error && result.error->message.starts_with(kInternalFaultText);
    const std::string verdict(fault ? kFault : name(verdict_of(result)));
    const std::string grounds = grounds_of(result);
    const Location location = locate(mutation.place);
    ++counts_[verdict];
    if (!as_json_) {
      print(stdout, printable(fmt::format("{:8} {}: {}{}", verdict, to_string(location), describe(mutation),
                                          grounds.empty() ? "" : " (" + grounds + ")")) +
                        "\n");
      return;
    }
    mutants_.push_back({{"verdict", verdict},
                        {"path", location.path},
                        {"line", location.line},
                        {"column", location.column},
                        {"begin", mutation.place.begin},
                        {"end", mutation.place.end},
                        {"replacement", mutation.replacement},
                        {"grounds", grounds}});
  }

  void finish() const {
    if (as_json_) {
      print(stdout, dump({{"format", 1}, {"counts", counts_}, {"mutants", mutants_}}));
      return;
    }
    std::size_t total = 0;
    std::vector<std::string> parts;
    for (const auto& [verdict, count] : counts_) {
      total += count;
      parts.push_back(fmt::format("{} {}", count, verdict));
    }
    print(stdout, fmt::format("\n{} mutant{}: {}\n", total, total == 1 ? "" : "s", fmt::join(parts, ", ")));
  }

  [[nodiscard]] bool has_fault() const { return counts_.contains(std::string(kFault)); }

 private:
  static std::string grounds_of(const SpecResult& result) {
    if (result.error) return result.error->message;
    const Verdict verdict = verdict_of(result);
    const auto found = std::ranges::find(result.findings, verdict, &Finding::verdict);
    if (verdict == Verdict::Proved) return {};
    return found == result.findings.end() || found->out_of_time ? result.interruption : title(*found);
  }

  bool as_json_;
  std::map<std::string, std::size_t> counts_;
  Json mutants_ = Json::array();
};

}  // namespace

int run(const MutateCommand& command) {
  StatusLine status;
  Batch batch{.specs = {command.spec},
              .jobs = command.jobs,
              .timeout = std::chrono::duration<double>(command.timeout_seconds)};
  batch.waiting = [&](const std::string& text) { status.show(text); };

  // The mutants of what is already wrong show nothing.
  SpecResult original;
  batch.check = [options = command.options](const auto& path, const Observer& observer) {
    check_spec(path, options, observer);
  };
  batch.finished = [&](const SpecResult& result) { original = result; };
  run_batch(batch);
  status.clear();
  if (const std::optional<Diagnostic> error = missing_subject(command.options.only, {original}))
    original.error = error;
  const Verdict verdict = verdict_of(original);
  if (verdict != Verdict::Proved) print(stderr, to_text(original, {}) + "\n");
  if (verdict < Verdict::Unknown) return exit_status(verdict);

  const auto campaign =
      std::make_shared<Campaign>(Campaign{.spec = load_spec(command.spec), .options = command.options});
  // Most queries about a mutant are those about any other.
  campaign->options.solver.answers = no_answers();
  campaign->options.solver.explains = false;
  with_large_stack([&] { campaign->mutations = choose_mutations(campaign->spec, command); });
  batch.specs.clear();
  for (std::size_t i = 0; i < campaign->mutations.size(); ++i) batch.specs.emplace_back(std::to_string(i));
  batch.check = [campaign](const std::filesystem::path& number, const Observer& observer) {
    check_mutant(*campaign, campaign->mutations[std::stoul(number.string())], observer);
  };
  Tally tally(command.json);
  batch.finished = [&](const SpecResult& result) {
    status.clear();
    tally.add(campaign->mutations[std::stoul(result.path)], result);
  };
  run_batch(batch);
  tally.finish();
  return tally.has_fault() ? kInternalFault : exit_status(verdict);
}

}  // namespace authcheck::checker
