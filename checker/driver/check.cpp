#include "checker/driver/check.h"

#include <algorithm>

#include "checker/cache/cache.h"
#include "checker/refute/repro.h"
#include "checker/trusted/ledger/ledger.h"
#include "checker/trusted/ledger/provisos.h"
#include "checker/trusted/spec/spec.h"
#include "obligations/resolve/instances.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

/// Gives all that it has reported.
Findings check_text(const SpecText& text, const CheckOptions& options, const Observer& observer,
                    const Shared& shared) {
  const Resolved resolved = resolve(text, shared.parses);
  require_one_instance(resolved);
  const Provisos provisos(resolved);
  const auto completed = [&](Finding finding) {
    provisos.add_to(finding);
    // The refuters know the program, and not how it is built.
    if (auto& fault = finding.counterexample)
      fault->repro.insert(0, refuter::repro_heading(fault->summary, text.build));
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
}

}  // namespace

void check_spec(const std::filesystem::path& path, const CheckOptions& options, const Observer& observer,
                const Shared& shared) {
  observer.starting("reading the sources");
  const SpecText text = load_spec(path);
  const std::optional<std::string> key = shared.cache ? shared.cache->key(text, options) : std::nullopt;
  if (const std::optional<Findings> known = key ? shared.cache->find(*key) : std::nullopt) {
    if (observer.recalled) observer.recalled();
    std::ranges::for_each(*known, observer.found);
    return;
  }
  try {
    // An error and a time limit both leave by an exception, so only a whole answer is kept.
    const Findings findings = check_text(text, options, observer, shared);
    if (key) shared.cache->put(*key, findings);
  } catch (const InputError& error) {
    throw InputError(with_whole_line(error.location(), path), error.what());
  }
}

}  // namespace authcheck::checker
