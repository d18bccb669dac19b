#include "checker/cli/gate.h"

#include <fmt/core.h>

#include <mutex>

#include "checker/baseline/compare.h"
#include "checker/cli/batch.h"
#include "checker/cli/output.h"
#include "checker/trusted/spec/spec.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostBaselineBytes = 64 * kMebibyte;

std::optional<baseline::Baseline> read_baseline(const CheckCommand& command) {
  std::error_code ignored;
  if (fs::symlink_status(command.baseline, ignored).type() != fs::file_type::not_found)
    return baseline::parse({command.baseline, read_text_file(command.baseline, kMostBaselineBytes, {})});
  if (command.update_baseline) return std::nullopt;
  throw InputError(Location{},
                   fmt::format("there is no baseline `{}`; --update-baseline writes it", command.baseline));
}

/// A spec with an error has none, and is added to `errors`.
baseline::Inventories inventories_of(const std::vector<fs::path>& specs, const CheckCommand& command,
                                     const std::shared_ptr<ParseCache>& parses,
                                     std::map<std::string, Diagnostic>& errors) {
  struct Taken {
    std::mutex mutex;
    baseline::Inventories inventories;
  };
  const auto taken = std::make_shared<Taken>();
  const auto take = [taken, parses](const fs::path& spec, const Observer&) {
    baseline::Inventory inventory = baseline::take_inventory(load_spec(spec), parses);
    const std::scoped_lock lock(taken->mutex);
    taken->inventories.emplace(spec, std::move(inventory));
  };
  run_batch({.specs = specs,
             .jobs = command.jobs,
             .timeout = std::chrono::duration<double>(command.timeout_seconds),
             .check = take,
             .waiting = [](const std::string&) {},
             .finished =
                 [&](const SpecResult& spec) {
                   if (spec.error) errors.emplace(spec.path, *spec.error);
                 }});
  const std::scoped_lock lock(taken->mutex);
  return taken->inventories;
}

}  // namespace

Gate::Gate(const CheckCommand& command, std::vector<fs::path> specs,
           const std::shared_ptr<ParseCache>& parses)
    : command_(command),
      specs_(std::move(specs)),
      before_(read_baseline(command)),
      inventories_(inventories_of(specs_, command, parses, errors_)) {}

void Gate::judge(const std::vector<fs::path>& shard, RunResult& result) const {
  const std::string& file = command_.baseline;
  const Verdict verdict = verdict_of(result);
  const bool writes = command_.update_baseline && verdict >= Verdict::Unknown;
  if (command_.update_baseline && !writes)
    result.notes.push_back(fmt::format("{} is not written, since the verdict is `{}`", file, name(verdict)));
  if (verdict == Verdict::Error || (!before_ && !writes)) return;
  // As a rule the check has met the same error.
  for (const fs::path& spec : shard) {
    if (errors_.contains(spec)) throw InputError(errors_.at(spec).location, errors_.at(spec).message);
  }

  const baseline::Snapshot now = baseline::snapshot_of(result, inventories_, file);
  baseline::Extent extent{.only = command_.options.only};
  for (const fs::path& spec : specs_) extent.named.insert(baseline::name_in(file, spec));
  for (const fs::path& spec : shard) extent.checked.insert(baseline::name_in(file, spec));
  Comparison comparison = before_ ? compare(*before_, now, extent, file) : Comparison{.path = file};
  if (writes) {
    for (const auto& [spec, record] : now.records) {
      if (record.obligations.empty())
        throw InputError(now.places.at(spec).at(""),
                         "time ran out before the obligations were known, so no baseline is written");
    }
    // By its real name, since a link would be written in place.
    std::error_code error;
    const fs::path real = fs::canonical(file, error);
    write_file(error ? fs::path(file) : real, baseline::to_text(now.records));
    comparison.is_updated = true;
  }
  comparison.listed = baseline::listed_in(writes ? now.records : before_.value(), result, file);
  result.baseline = std::move(comparison);
}

}  // namespace authcheck::checker
