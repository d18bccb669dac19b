#include "checker/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <span>
#include <stdexcept>

#include "checker/cache/cache.h"
#include "checker/spec/spec.h"
#include "checker/tasks.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

using namespace obligations;
using Findings = std::vector<Finding>;

constexpr const char* kNoCollision = "no two strings that were really hashed collide";
constexpr int kPausesBeforeSearch = 8;
constexpr std::array kRelations{Property::Safety, Property::Security, Property::Correctness};

template <class T>
void add_once(std::vector<T>& all, const std::vector<T>& more) {
  for (const T& item : more) {
    if (std::ranges::find(all, item) == all.end()) all.push_back(item);
  }
}

bool any_is(const Findings& findings, Verdict verdict) {
  return std::ranges::find(findings, verdict, &Finding::verdict) != findings.end();
}

bool all_proved(const Findings& findings) {
  return std::ranges::all_of(findings,
                             [](const Finding& finding) { return finding.verdict == Verdict::Proved; });
}

void rest_on(Finding& finding, const std::string& premise, bool proved) {
  finding.rests_on.push_back(premise);
  if (proved) return;
  finding.waits_for.push_back(premise);
  finding.verdict = combine(finding.verdict, Verdict::Unknown);
}

Verdict record(Finding& finding, const Attempt& attempt) {
  finding.open.insert(finding.open.end(), attempt.open.begin(), attempt.open.end());
  add_once(finding.warnings, attempt.warnings);
  add_once(finding.explanation, attempt.explanation);
  finding.queries += attempt.queries;
  finding.solver_time += attempt.solver_time;
  return attempt.proved ? Verdict::Proved : Verdict::Unknown;
}

void record(Finding& finding, const Search& search) {
  finding.searched = search.extent;
  add_once(finding.warnings, search.warnings);
  const auto found = std::ranges::find(search.counterexamples, finding.property, &Counterexample::property);
  if (found == search.counterexamples.end()) return;
  const auto side = finding.sides.find(found->side);
  if (finding.verdict == Verdict::Proved ||
      (side != finding.sides.end() && side->second == Verdict::Proved)) {
    throw std::logic_error(title(finding) + " was both proved and refuted: " + found->summary);
  }
  if (side != finding.sides.end()) side->second = Verdict::Refuted;
  finding.verdict = Verdict::Refuted;
  finding.counterexample = *found;
  finding.open.clear();
}

/// With no prover there is no honest proof to tell a forged item from.
void forget_forgery(Counterexample& counterexample) {
  const auto forget = [](ShownRun& run) {
    if (!run.proof) return;
    for (ProofItem& item : *run.proof) item.forged = false;
  };
  std::ranges::for_each(counterexample.earlier_runs, forget);
  forget(counterexample.run);
}

std::vector<std::string> assumptions_of(const ComponentText& component, const std::string& operation,
                                        Property property) {
  std::vector<std::string> assumptions{kNoCollision};
  for (const std::string& constant : component.no_preimage) {
    assumptions.push_back("no string that was really hashed has the digest " + hex(constant));
  }
  const auto assume = [&](const std::vector<Assignment>& conditions) {
    for (const Assignment& condition : conditions) {
      if (condition.key->text != operation) continue;
      assumptions.push_back(fmt::format("the arguments of {} meet {}", operation, condition.value->text));
    }
  };
  assume(component.preconditions);
  if (property == Property::Correctness) assume(component.provable_when);
  return assumptions;
}

/// The obligations of an operation, with safety first and none settled.
Findings obligations_of(const ComponentText& component, const Operation& operation) {
  Findings findings;
  for (const Property property : kRelations) {
    if (property == Property::Correctness && !operation.code.prover) continue;
    findings.push_back({.subject = component.name + "." + operation.name,
                        .property = property,
                        .location = locate(operation.code.verifier->place),
                        .assumptions = assumptions_of(component, operation.name, property)});
  }
  for (const Side side : kSides) {
    if (operation.code[side]) findings[0].sides[side] = Verdict::Unknown;
  }
  if (!operation.code.prover) {
    findings[1].warnings.push_back(component.name +
                                   " has no prover, so safety and security alone are checked");
  }
  return findings;
}

/// The values that a backend answers for, by name.
std::vector<std::pair<std::string, core::Symbol>> members_of(const Kit& kit) {
  std::vector<std::pair<std::string, core::Symbol>> members{{"return", kit.return_},
                                                            {"bind", kit.bind},
                                                            {"auth", kit.auth},
                                                            {"unauth", kit.unauth},
                                                            {"run", kit.run}};
  for (const auto& [combinator, symbol] : kit.evidence)
    members.emplace_back("Authenticatable." + combinator, symbol);
  return members;
}

class Driver {
 public:
  Driver(const SpecText& text, const Resolved& resolved, const Engines& engines, const CheckOptions& options,
         const Observer& observer)
      : text_(text), resolved_(resolved), engines_(engines), options_(options), observer_(observer) {}

  void run() {
    std::vector<const ClientText*> clients;
    std::set<std::string> used;
    for (const ClientText& client : text_.clients) {
      if (!wanted(client.name)) continue;
      clients.push_back(&client);
      used.insert(client.uses.begin(), client.uses.end());
    }
    std::vector<std::pair<const Component*, const Operation*>> operations;
    for (const Component& component : resolved_.components) {
      for (const Operation& operation : component.operations) {
        if (used.contains(component.name) || wanted(component.name) ||
            wanted(component.name + "." + operation.name)) {
          operations.emplace_back(&component, &operation);
        }
      }
    }
    if (!resolved_.backend.builtin && (wanted("backend") || !operations.empty() || !clients.empty()))
      plan_backend();
    for (std::size_t i = 0; i < operations.size(); ++i) {
      const auto [component, operation] = operations[i];
      plan_operation(*component, *operation,
                     i + 1 == operations.size() || operations[i + 1].first != component);
    }
    for (const ClientText* client : clients) plan_client(*client);
    observer_.starting("");
    tasks_.run(options_.threads);
  }

 private:
  [[nodiscard]] bool wanted(const std::string& subject) const {
    return options_.only.empty() || std::ranges::any_of(options_.only, [&](const std::string& only) {
             return only == subject || (subject == "backend" && only.starts_with("backend."));
           });
  }

  // ---- What may run beside what ----

  /// Empty, or the latest of some tasks that run in turn.
  using Turn = std::vector<Tasks::Id>;

  Turn plan(Turn first, const Turn& second, std::function<void()> work) {
    first.insert(first.end(), second.begin(), second.end());
    return {tasks_.add(first, [this, work = std::move(work)] {
      work();
      observer_.starting("");
    })};
  }

  void plan_backend() {
    backend_checked_ = plan({}, {}, [this] {
      backend_ = check_backend();
      std::ranges::for_each(backend_, observer_.found);
    });
    proving_ = reporting_ = backend_checked_;
  }

  /// The proofs about one component share their lemmas, so they keep their order. Searches share nothing.
  void plan_operation(const Component& component, const Operation& operation, bool is_last) {
    Findings& findings = drafts_.emplace_back(obligations_of(
        *std::ranges::find(text_.components, component.name, &ComponentText::name), operation));
    const Turn searched = plan({}, {}, [&] {
      if (!options_.double_check) search_operation(component, operation, Effort::Quick, findings);
    });
    proving_ = plan(searched, proving_, [&, is_last] {
      prove_operation(component, operation, findings);
      if (is_last && engines_.release) engines_.release(component);
    });
    const Turn settled = plan(proving_, {}, [&] { search_what_is_left(component, operation, findings); });
    reporting_ = plan(settled, reporting_, [&] {
      std::ranges::for_each(findings, observer_.found);
      std::ranges::copy(findings, std::back_inserter(components_[component.name]));
    });
    if (is_last) proving_ = backend_checked_;
  }

  /// Linking adds to the spec's types, so clients take turns.
  void plan_client(const ClientText& client) {
    Finding& finding = drafts_.emplace_back(1).front();
    linking_ = plan(linking_, {}, [&] { finding = link(client); });
    reporting_ = plan(linking_, reporting_, [&] {
      rest_on_parameters(client, finding);
      observer_.found(finding);
    });
  }

  // ---- Rules for all subjects ----

  void rest_on_backend(Finding& finding) const {
    if (!resolved_.backend.builtin) rest_on(finding, "the backend", all_proved(backend_));
  }

  /// One fault is enough to act on, so a deep search is spent only where none is known.
  [[nodiscard]] bool deserves_deep_search(const Findings& findings) const {
    return options_.double_check || (!all_proved(findings) && !any_is(findings, Verdict::Refuted) &&
                                     !any_is(backend_, Verdict::Refuted));
  }

  /// Starts a search. Its faults are told at once, so that a time limit cannot lose them.
  [[nodiscard]] Listener listen(const std::string& subject,
                                const std::function<Finding(const Counterexample&)>& refuted_by) const {
    const auto go_on = [this, activity = "searching for a fault in " + subject] {
      observer_.starting(activity);
    };
    go_on();
    return {.on_fault =
                [this, refuted_by](const Counterexample& fault) {
                  if (observer_.refuted) observer_.refuted(refuted_by(fault));
                },
            .on_pause = go_on};
  }

  // ---- The backend ----

  /// A counterexample is a client, which calls several members. So its subject is the backend as a whole.
  [[nodiscard]] Findings search_backend(Effort effort, std::string& extent) const {
    if (!engines_.refute_backend) return {};
    const auto refuted_by = [&](const Counterexample& fault) {
      Finding finding{.subject = "backend",
                      .property = fault.property,
                      .location = locate(resolved_.backend.kits.verifier.unauth.place)};
      record(finding, Search{.counterexamples = {fault}});
      return finding;
    };
    const Search search = engines_.refute_backend(effort, listen("the backend", refuted_by));
    extent = search.extent;
    Findings faults;
    for (const Counterexample& fault : search.counterexamples)
      record(faults.emplace_back(refuted_by(fault)), search);
    std::ranges::sort(faults, {}, &Finding::property);
    return faults;
  }

  [[nodiscard]] Findings prove_backend() const {
    observer_.starting("proving the backend");
    const std::vector<MemberAttempt> attempts =
        engines_.prove_backend ? engines_.prove_backend() : std::vector<MemberAttempt>{};
    Findings findings;
    for (const auto& [member, symbol] : members_of(resolved_.backend.kits.verifier)) {
      for (const Property property : kRelations) {
        Finding finding{.subject = "backend." + member,
                        .property = property,
                        .location = locate(symbol.place),
                        .assumptions = {kNoCollision}};
        std::optional<Verdict> verdict;
        for (const MemberAttempt& one : attempts) {
          if (one.member != member || one.property != property) continue;
          verdict = combine(verdict.value_or(Verdict::Proved), record(finding, one.attempt));
        }
        finding.verdict = verdict.value_or(Verdict::Unknown);
        findings.push_back(std::move(finding));
      }
    }
    return findings;
  }

  [[nodiscard]] Findings check_backend() const {
    std::string extent;
    if (!options_.double_check) {
      if (Findings faults = search_backend(Effort::Quick, extent); !faults.empty()) return faults;
    }
    Findings findings = prove_backend();
    if (!deserves_deep_search(findings)) return findings;
    if (Findings faults = search_backend(Effort::Deep, extent); !faults.empty()) {
      if (all_proved(findings)) throw std::logic_error("the backend was both proved and refuted");
      return faults;
    }
    for (Finding& finding : findings) finding.searched = extent;
    return findings;
  }

  // ---- Operations ----

  void search_operation(const Component& component, const Operation& operation, Effort effort,
                        Findings& findings) const {
    std::set<Property> properties;
    for (const Finding& finding : findings) {
      if (finding.verdict == Verdict::Unknown ||
          (finding.verdict == Verdict::Proved && options_.double_check)) {
        properties.insert(finding.property);
      }
    }
    if (!engines_.refute_operation || properties.empty()) return;
    const auto refuted_by = [&](Counterexample fault) {
      if (!operation.code.prover) forget_forgery(fault);
      Finding finding = *std::ranges::find(findings, fault.property, &Finding::property);
      record(finding, Search{.counterexamples = {fault}});
      return finding;
    };
    Search search = engines_.refute_operation(component, operation, properties, effort,
                                              listen(findings[0].subject, refuted_by));
    if (!operation.code.prover) std::ranges::for_each(search.counterexamples, forget_forgery);
    for (Finding& finding : findings) {
      if (properties.contains(finding.property)) record(finding, search);
    }
  }

  void prove_operation(const Component& component, const Operation& operation, Findings& findings) const {
    // A proof of what is false fails slowly. So a long one stops for a search, and ends if a fault is known.
    int pauses = 0;
    std::string activity;
    const auto give_up = [&] {
      if (!options_.double_check && !any_is(findings, Verdict::Refuted) && ++pauses == kPausesBeforeSearch) {
        search_operation(component, operation, Effort::Brief, findings);
      }
      observer_.starting(activity);
      return !options_.double_check && any_is(findings, Verdict::Refuted);
    };
    const auto prove = [&](Finding& finding, Side side) {
      if (!engines_.prove_operation || !finding.waits_for.empty()) return Verdict::Unknown;
      activity = "proving " + title(finding);
      observer_.starting(activity);
      const Attempt attempt =
          engines_.prove_operation(component, operation, {finding.property, side, give_up});
      const bool refuted =
          finding.counterexample && (finding.sides.empty() || finding.counterexample->side == side);
      return refuted ? Verdict::Refuted : record(finding, attempt);
    };
    Finding& safety = findings[0];
    for (Finding& finding : findings) rest_on_backend(finding);
    Verdict of_all = Verdict::Proved;
    for (auto& [side, verdict] : safety.sides) {
      if (verdict != Verdict::Refuted) verdict = prove(safety, side);
      of_all = combine(of_all, verdict);
    }
    safety.verdict = safety.counterexample ? Verdict::Refuted : of_all;
    for (Finding& finding : std::span(findings).subspan(1)) {
      for (const auto& [side, verdict] : safety.sides) {
        if (side == Side::Prover && finding.property == Property::Security) continue;
        rest_on(finding, fmt::format("the {}'s safety", name(side)), verdict == Verdict::Proved);
      }
      if (finding.verdict != Verdict::Refuted) finding.verdict = prove(finding, Side::Verifier);
    }
  }

  void search_what_is_left(const Component& component, const Operation& operation, Findings& findings) const {
    if (deserves_deep_search(findings)) {
      search_operation(component, operation, Effort::Deep, findings);
    } else if (any_is(findings, Verdict::Refuted)) {
      search_operation(component, operation, Effort::Further, findings);
    }
  }

  // ---- Clients ----

  [[nodiscard]] Finding link(const ClientText& client) const {
    Finding finding{.subject = client.name,
                    .property = Property::Linking,
                    .location = {.path = client.functor->path, .line = client.functor->first_line},
                    .assumptions = {kNoCollision}};
    observer_.starting("linking " + client.name);
    if (engines_.link) engines_.link(client, finding);
    return finding;
  }

  void rest_on_parameters(const ClientText& client, Finding& finding) const {
    rest_on_backend(finding);
    for (const std::string& used : client.uses) {
      const Findings& premises = components_.at(used);
      rest_on(finding, "the component " + used, all_proved(premises));
      // What is assumed for correctness alone is not passed on: then linking gives security alone.
      for (const Finding& premise : premises) {
        if (premise.property == Property::Security) add_once(finding.assumptions, premise.assumptions);
      }
    }
  }

  const SpecText& text_;
  const Resolved& resolved_;
  const Engines& engines_;
  const CheckOptions& options_;
  const Observer& observer_;
  Findings backend_;
  std::map<std::string, Findings> components_;  ///< What has been reported.
  std::deque<Findings> drafts_;                 ///< For each operation and client.
  Tasks tasks_;
  Turn backend_checked_, proving_, linking_, reporting_;
};

/// Gives all that it has reported.
Findings check_text(const SpecText& text, const CheckOptions& options, const Observer& observer,
                    const Shared& shared) {
  const Resolved resolved = resolve(text, shared.parses);
  Findings findings;
  const auto found = [&](const Finding& finding) { observer.found(findings.emplace_back(finding)); };
  check_resolved(text, resolved, make_engines(text, resolved, options.solver), options,
                 {.starting = observer.starting, .found = found, .refuted = observer.refuted});
  return findings;
}

}  // namespace

void check_resolved(const SpecText& text, const Resolved& resolved, const Engines& engines,
                    const CheckOptions& options, const Observer& observer) {
  Driver(text, resolved, engines, options, observer).run();
}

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
