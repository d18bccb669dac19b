#include "checker/driver/check.h"

#include <algorithm>

#include "checker/cache/cache.h"
#include "checker/refute/repro.h"
#include "checker/trusted/ledger/ledger.h"
#include "checker/trusted/ledger/provisos.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/obstacles.h"
#include "model/concrete/refusals.h"
#include "obligations/resolve/instances.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

/// Gives all that it has reported.
Findings check_text(const SpecText& text, const Resolved& resolved, const CheckOptions& options,
                    const Observer& observer) try {
  require_one_instance(resolved);
  const Provisos provisos(resolved);
  const auto completed = [&](Finding finding) {
    provisos.add_to(finding);
    // The refuter knows the program, and not how it is built.
    if (auto& fault = finding.counterexample)
      fault->repro.insert(0, refuter::repro_heading(fault->summary, text.build) +
                                 refuter::wrappers_named_in(fault->repro, text.sources));
    return finding;
  };
  Findings findings;
  const auto found = [&](const Finding& finding) {
    observer.found(findings.emplace_back(completed(finding)));
  };
  const auto drafted = [&](const Finding& finding) {
    if (observer.drafted) observer.drafted(completed(finding));
  };
  check_resolved(text, resolved, make_engines(text, resolved, options.solver), options,
                 {.starting = observer.starting, .found = found, .drafted = drafted});
  return findings;
} catch (const InputError& error) {
  throw Obstacles(concrete::with_other_refusals(error, resolved.program, resolved.loader->symbols()));
}

}  // namespace

void check_spec(const std::filesystem::path& path, const CheckOptions& options, const Observer& observer,
                const Shared& shared) {
  observer.starting("reading the sources");
  SpecText text = load_spec(path);
  if (!options.hints.empty()) add_hints(text, options.hints, {.path = options.hints});
  const std::optional<std::string> key = shared.cache ? shared.cache->key(text, options) : std::nullopt;
  if (const std::optional<Findings> known = key ? shared.cache->find(*key) : std::nullopt) {
    if (observer.recalled) observer.recalled();
    std::ranges::for_each(*known, observer.found);
    return;
  }
  try {
    // An error and a time limit both leave by an exception, so only a whole answer is kept.
    const Findings findings = check_text(text, resolve(text, shared.parses), options, observer);
    if (key) shared.cache->put(*key, findings);
  } catch (const InputError& error) {
    std::vector<InputError> all = obstacles_in(error);
    for (InputError& one : all) one = {with_whole_line(one.location(), path), one.what()};
    throw Obstacles(all);
  }
}

}  // namespace authcheck::checker
