#include "checker/driver/check.h"

#include <fmt/core.h>

#include <algorithm>

#include "checker/cache/cache.h"
#include "checker/driver/reuse.h"
#include "checker/refute/repro.h"
#include "checker/trusted/ledger/ledger.h"
#include "checker/trusted/ledger/provisos.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/obstacles.h"
#include "model/base/overloaded.h"
#include "model/concrete/refusals.h"
#include "obligations/resolve/instances.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

/// Gives all that it has reported.
Findings check_text(const SpecText& text, const Resolved& resolved, const Engines& engines,
                    const CheckOptions& options, const Observer& observer) try {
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
  check_resolved(text, resolved, engines, options,
                 {.starting = observer.starting, .found = found, .drafted = drafted});
  return findings;
} catch (const InputError& error) {
  throw Obstacles(concrete::with_other_refusals(error, resolved.program, resolved.loader->symbols()));
}

/// The quick search tries the counterexamples in `cached` first. Each that a search reports goes to `kept`.
void recall_faults(Engines& engines, const std::shared_ptr<const Certificate>& cached,
                   const std::shared_ptr<Certificate>& kept) {
  engines.refute = [=, search = engines.refute](const Target& target, const std::set<Property>& properties,
                                                Effort effort, Listener listener) {
    const std::string subject = match(
        target, [](TargetBackend) { return std::string("backend"); },
        [](const TargetOperation& one) { return one.component->name + '.' + one.operation->name; },
        [](const auto* one) { return one->name; });
    const auto entry = [&](Property property) { return fmt::format("fault:{}-{}", subject, name(property)); };
    for (const Property property : properties) {
      if (const auto input = cached && effort == Effort::Quick ? cached->find(entry(property)) : std::nullopt)
        listener.inputs[property] = *input;
    }
    listener.on_input = [&](Property property, const std::string& input) {
      if (kept && !input.empty()) kept->put(entry(property), input);
    };
    return search(target, properties, effort, listener);
  };
}

/// Reports the findings, if the cached proofs and counterexamples leave none `unknown`.
bool settle_by(const std::shared_ptr<Certificate>& cached, const SpecText& text, const Resolved& resolved,
               CheckOptions options, const Observer& observer) {
  options.solver.certificate = cached;
  Engines engines = make_engines(text, resolved, options.solver);
  // The quick search of an operation has warnings to give, even beside a proof.
  engines.refute = [&](const Target& target, const auto& properties, Effort effort,
                       const Listener& listener) {
    if (effort != Effort::Quick || std::holds_alternative<TargetBackend>(target)) return Search{};
    // Only its trials show whether a run keeps to `max_length`.
    const Effort least = text.max_length ? Effort::Quick : Effort::Recall;
    return refute(resolved.program, resolved.backend, target, properties, least, listener);
  };
  recall_faults(engines, cached, nullptr);
  Observer waiting = observer;
  waiting.found = [](const Finding&) {};
  const Findings findings = check_text(text, resolved, engines, options, waiting);
  if (any_is(findings, Verdict::Unknown)) return false;
  if (observer.recalled) observer.recalled();
  std::ranges::for_each(findings, observer.found);
  return true;
}

/// Only a search reads the hints, and so can tell of those that fail.
bool has_failed_hint(const Findings& findings) {
  const auto is_about_hint = [](const std::string& warning) {
    return warning.find(": the lemma `") != std::string::npos;
  };
  return std::ranges::any_of(
      findings, [&](const Finding& one) { return std::ranges::any_of(one.warnings, is_about_hint); });
}

void check_loaded(const std::filesystem::path& path, const SpecText& text, CheckOptions options,
                  const Observer& observer, const Shared& shared) {
  const Resolved resolved = resolve(text, shared.parses);
  const std::string key = Cache::key(path, text);
  const std::shared_ptr<Certificate> cached = shared.cache ? shared.cache->find(key) : nullptr;
  if (cached && settle_by(cached, text, resolved, options, observer)) return;

  const Known known{cached, hints_of(text).empty() ? shared.pool : nullptr};
  std::shared_ptr<Certificate>& proofs = options.solver.certificate;
  if (!proofs && (shared.cache || known.pool)) proofs = std::make_shared<Certificate>(false);
  // The subjects that `--only` leaves out keep their proofs.
  if (cached && !options.only.empty()) proofs->take(*cached);
  Engines engines = make_engines(text, resolved, options.solver, cached || known.pool ? &known : nullptr);
  if (shared.cache) recall_faults(engines, cached, proofs);
  const Findings findings = check_text(text, resolved, engines, options, observer);
  if (shared.cache && !has_failed_hint(findings)) shared.cache->put(key, *proofs);
}

}  // namespace

void check_spec(const std::filesystem::path& path, const CheckOptions& options, const Observer& observer,
                const Shared& shared) {
  observer.starting("reading the sources");
  SpecText text = load_spec(path);
  if (!options.hints.empty()) add_hints(text, options.hints, {.path = options.hints});
  try {
    check_loaded(path, text, options, observer, shared);
  } catch (const InputError& error) {
    std::vector<InputError> all = obstacles_in(error);
    for (InputError& one : all) one = {with_whole_line(one.location(), path), one.what()};
    throw Obstacles(all);
  }
}

}  // namespace authcheck::checker
