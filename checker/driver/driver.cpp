#include "checker/driver/driver.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <span>
#include <stdexcept>
#include <utility>

#include "checker/driver/tasks.h"
#include "checker/trusted/ledger/schemes.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

// A proof pauses once in 100,000 steps, which take about a twentieth of a second.
constexpr int kPausesBeforeSearch = 8;
constexpr int kPausesBeforeDeepSearch = 30;
/// Once the failed proofs of a subject have taken so many, each further one gets half of that.
constexpr int kMostPausesLost = 50;

/// How far the work on one subject has come.
struct Spent {
  int pauses = 0;  ///< Since the last brief search became due.
  int lost = 0;    ///< The pauses of its failed proofs.
  bool has_deep_search = false;
};

/// A fault of an equality at one type is a fault of it.
Component equality_of_strings(const Backend& backend, const std::string& path) {
  static const Type auth{.kind = Type::Kind::Auth, .parts = strings_type()->parts};
  static const Type truth{.kind = Type::Kind::Bool};
  Operation operation{path, {&auth, &auth}, {"a", "b"}, &truth, backend.derived.at(path).is_monadic};
  for (const Side side : kSides) operation.code[side] = backend.kits[side].further.at(path);
  return {.name = "backend", .types = std::make_shared<TypeGraph>(), .operations = {operation}};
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
    // A fault that is easy to find waits for no other operation's proof.
    std::vector<Draft> drafts;
    drafts.reserve(operations.size());
    for (const auto& [component, operation] : operations)
      drafts.push_back(plan_quick_search(*component, *operation));
    for (std::size_t i = 0; i < operations.size(); ++i) {
      const auto [component, operation] = operations[i];
      plan_operation(*component, *operation, drafts[i],
                     i + 1 == operations.size() || operations[i + 1].first != component);
    }
    for (const ClientText* client : clients) plan_client(*client);
    for (std::size_t i = 0; i < text_.schemes.size(); ++i)
      plan_standalone(&resolved_.schemes[i], obligations_of(text_.schemes[i]));
    for (std::size_t i = 0; i < text_.assertions.size(); ++i)
      plan_standalone(&resolved_.assertions[i], obligations_of(text_.assertions[i]));
    observer_.starting("");
    tasks_.run(options_.threads);
  }

 private:
  [[nodiscard]] bool wanted(const std::string& subject) const {
    return options_.only.empty() || std::ranges::any_of(options_.only, [&](const std::string& only) {
             return only == subject || (subject == "backend" && only.starts_with("backend."));
           });
  }

  void tell(const Finding& draft) const {
    if (observer_.drafted) observer_.drafted(draft);
  }

  void tell(const Findings& drafts) const {
    for (const Finding& draft : drafts) tell(draft);
  }

  // ---- What may run beside what ----

  /// The tasks to wait for: as a rule, the latest of some that run in turn.
  using Turn = std::vector<Tasks::Id>;

  Turn plan(Turn first, const Turn& second, std::function<void()> work) {
    first.insert(first.end(), second.begin(), second.end());
    return {tasks_.add(first, [this, work = std::move(work)] {
      work();
      observer_.starting("");
    })};
  }

  void plan_backend() {
    tell(obligations_of(resolved_.backend.kits.verifier));
    backend_checked_ = plan({}, {}, [this] {
      backend_ = check_backend();
      std::ranges::for_each(backend_, observer_.found);
    });
    proving_ = reporting_ = backend_checked_;
  }

  /// An operation's findings, and the latest task that writes to them.
  struct Draft {
    Findings* findings;
    Turn written;
  };

  Draft plan_quick_search(const Component& component, const Operation& operation) {
    Findings& findings = drafts_.emplace_back(obligations_of(
        *std::ranges::find(text_.components, component.name, &ComponentText::name), operation));
    tell(findings);
    return {&findings, plan({}, {}, [&] {
              if (!options_.double_check)
                search(TargetOperation{&component, &operation}, Effort::Quick, findings);
            })};
  }

  /// The proofs about one component share their lemmas, so they keep their order. Searches share nothing.
  void plan_operation(const Component& component, const Operation& operation, const Draft& draft,
                      bool is_last) {
    Findings& findings = *draft.findings;
    const auto spent = std::make_shared<Spent>();
    proving_ = plan(draft.written, proving_, [&, spent, is_last] {
      prove_operation(component, operation, findings, *spent);
      if (is_last && engines_.release) engines_.release(component);
    });
    const Turn settled = plan(proving_, {}, [&, spent] {
      search_what_is_left(TargetOperation{&component, &operation}, findings, *spent,
                          deserves_deep_search(findings));
    });
    reporting_ = plan(settled, reporting_, [&] { std::ranges::for_each(findings, observer_.found); });
    components_[component.name].push_back({&findings, settled});
    if (is_last) proving_ = backend_checked_;
  }

  /// Linking adds to the spec's types, so clients take turns.
  void plan_client(const ClientText& client) {
    Finding& finding = drafts_.emplace_back(1).front();
    tell(obligation_of(client));
    linking_ = plan(linking_, {}, [&] { finding = link(client); });
    Turn premises = backend_checked_;
    for (const std::string& used : client.uses) {
      for (const Draft& operation : components_.at(used))
        std::ranges::copy(operation.written, std::back_inserter(premises));
    }
    Findings& further = drafts_.emplace_back();
    linking_ = plan(linking_, backend_checked_, [&] { further = check_derived(finding.rests_on); });
    const Turn settled = plan(linking_, premises, [&] {
      rest_on_parameters(client, finding);
      tell(finding);
    });
    reporting_ = plan(settled, reporting_, [&] {
      std::ranges::for_each(further, observer_.found);
      observer_.found(finding);
    });
  }

  void plan_standalone(Standalone subject, Findings obligations) {
    if (!wanted(obligations[0].subject)) return;
    Findings& findings = drafts_.emplace_back(std::move(obligations));
    tell(findings);
    const Turn settled = plan({}, {}, [this, subject, &findings] { check_standalone(subject, findings); });
    reporting_ = plan(settled, reporting_, [&] { std::ranges::for_each(findings, observer_.found); });
  }

  // ---- Rules for all subjects ----

  void rest_on_backend(Finding& finding) const {
    if (!resolved_.backend.builtin) rest_on_all(finding, "the backend", backend_);
  }

  /// One fault is enough to act on, so a deep search is spent only where none is known.
  [[nodiscard]] bool deserves_deep_search(const Findings& findings) const {
    return options_.double_check || (!all_proved(findings) && !any_is(findings, Verdict::Refuted) &&
                                     !any_is(backend_, Verdict::Refuted));
  }

  /// Searches in the open findings of one subject. A fault is told at once, so that a time limit cannot lose
  /// it.
  void search(const Target& target, Effort effort, Findings& findings) const {
    std::set<Property> properties;
    for (const Finding& finding : findings) {
      if (finding.verdict == Verdict::Unknown ||
          (finding.verdict == Verdict::Proved && options_.double_check)) {
        properties.insert(finding.property);
      }
    }
    if (!engines_.refute || options_.prove_only || properties.empty()) return;
    const bool is_backend = std::holds_alternative<TargetBackend>(target);
    const auto go_on = [this, activity = "searching for a fault in " +
                                         (is_backend ? "the backend" : findings[0].subject)] {
      observer_.starting(activity);
    };
    const auto on_fault = [&](const Counterexample& fault) {
      Finding finding = *std::ranges::find(findings, fault.property, &Finding::property);
      record(finding, Search{.counterexamples = {fault}});
      tell(finding);
    };
    go_on();
    const Search search = engines_.refute(target, properties, effort, {on_fault, go_on});
    for (Finding& finding : findings) {
      if (properties.contains(finding.property)) record(finding, search);
    }
    if (!is_backend) tell(findings);
  }

  /// A proof of what is false fails slowly. So a long one stops for a search, a longer one for the deep
  /// search, and it ends if a fault is known.
  Attempt with_pauses(const Target& target, Findings& findings, const Finding& finding, Spent& spent,
                      const std::function<Attempt(std::function<bool()>)>& prove) const {
    const std::string activity = "proving " + title(finding);
    observer_.starting(activity);
    int own = 0;
    const auto has_fault = [&] { return !options_.double_check && any_is(findings, Verdict::Refuted); };
    const auto is_over = [&] { return spent.lost >= kMostPausesLost && own > kMostPausesLost / 2; };
    Attempt attempt = prove([&] {
      ++own;
      if (!options_.double_check && !has_fault()) {
        if (++spent.pauses == kPausesBeforeSearch && !spent.has_deep_search)
          search(target, Effort::Brief, findings);
        if (own == kPausesBeforeDeepSearch && !std::exchange(spent.has_deep_search, true))
          search(target, Effort::Deep, findings);
      }
      observer_.starting(activity);
      return has_fault() || is_over();
    });
    if (attempt.proved) return attempt;
    if (is_over() && !has_fault())
      attempt.open = {stopped("the search has used up its steps", {}, "settle the other obligations first")};
    spent.lost += own;
    return attempt;
  }

  /// After a fault, the other properties get a shorter search.
  void search_what_is_left(const Target& target, Findings& findings, const Spent& spent,
                           bool is_worth_it) const {
    if (spent.has_deep_search) return;
    if (is_worth_it) {
      search(target, Effort::Deep, findings);
    } else if (any_is(findings, Verdict::Refuted)) {
      search(target, Effort::Further, findings);
    }
  }

  // ---- The backend ----

  [[nodiscard]] Findings prove_backend() const {
    observer_.starting("proving the backend");
    const std::vector<MemberAttempt> attempts =
        engines_.prove_backend ? engines_.prove_backend() : std::vector<MemberAttempt>{};
    Findings findings = obligations_of(resolved_.backend.kits.verifier);
    for (Finding& finding : findings) {
      std::optional<Verdict> verdict;
      for (const MemberAttempt& one : attempts) {
        if ("backend." + one.member != finding.subject || one.property != finding.property) continue;
        verdict = combine(verdict.value_or(Verdict::Proved), record(finding, one.attempt));
      }
      finding.verdict = verdict.value_or(Verdict::Unknown);
    }
    return findings;
  }

  /// A counterexample is a client, which calls several members. So its subject is the backend as a whole.
  [[nodiscard]] Findings check_backend() const {
    Findings whole;
    for (const Property property : {Property::Safety, Property::Security, Property::Correctness})
      whole.push_back(obligation_of(resolved_.backend.kits.verifier, property));
    if (!options_.double_check) search(TargetBackend{}, Effort::Quick, whole);
    Findings members = any_is(whole, Verdict::Refuted) ? Findings() : prove_backend();
    tell(members);
    if (!members.empty() && !deserves_deep_search(members)) return members;
    search(TargetBackend{}, Effort::Deep, whole);
    for (Finding& finding : members) finding.searched = whole[0].searched;
    std::erase_if(whole, [](const Finding& finding) { return finding.verdict != Verdict::Refuted; });
    if (whole.empty()) return members;
    if (!members.empty() && all_proved(members))
      throw std::logic_error("the backend was both proved and refuted");
    return whole;
  }

  /// The further values among a client's premises, unless an earlier client has used them.
  [[nodiscard]] Findings check_derived(const std::vector<std::string>& premises) {
    Findings all;
    if (any_is(backend_, Verdict::Refuted)) return all;
    for (const auto& [path, kind] : resolved_.backend.derived) {
      if (std::ranges::count(premises, "backend." + path) == 0 || !derived_.insert(path).second) continue;
      Findings findings = obligations_of(resolved_.backend.kits.verifier, path);
      const Attempt attempt = engines_.prove_derived(path);
      for (Finding& finding : findings) {
        finding.verdict = record(finding, attempt);
        rest_on_backend(finding);
      }
      if (kind.is_equality && deserves_deep_search(findings)) {
        const Component instance = equality_of_strings(resolved_.backend, path);
        search(TargetOperation{&instance, instance.operations.data()}, Effort::Brief, findings);
      }
      std::ranges::copy(findings, std::back_inserter(all));
    }
    return all;
  }

  // ---- Operations ----

  void prove_operation(const Component& component, const Operation& operation, Findings& findings,
                       Spent& spent) const {
    const auto prove = [&](Finding& finding, Side side) {
      if (!engines_.prove_operation || !finding.waits_for.empty()) return Verdict::Unknown;
      if (finding.property == Property::Correctness) spent.pauses = 0;  // The search is then for this alone.
      const Attempt attempt =
          with_pauses(TargetOperation{&component, &operation}, findings, finding, spent, [&](auto give_up) {
            return engines_.prove_operation(component, operation,
                                            {finding.property, side, std::move(give_up)});
          });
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
    tell(safety);
    for (Finding& finding : std::span(findings).subspan(1)) {
      for (const auto& [side, verdict] : safety.sides) {
        if (side == Side::Prover && finding.property == Property::Security) continue;
        rest_on(finding, fmt::format("the {}'s safety", name(side)), verdict == Verdict::Proved);
      }
      if (finding.verdict != Verdict::Refuted) finding.verdict = prove(finding, Side::Verifier);
      tell(finding);
    }
  }

  // ---- Schemes and assertions ----

  void check_standalone(Standalone subject, Findings& findings) const {
    const Target target = std::visit([](const auto* one) { return Target(one); }, subject);
    if (!options_.double_check) search(target, Effort::Quick, findings);
    Spent spent;
    for (Finding& finding : findings) {
      if (!engines_.prove_standalone || finding.verdict == Verdict::Refuted) continue;
      spent.pauses = 0;
      const Attempt attempt = with_pauses(target, findings, finding, spent, [&](auto give_up) {
        return engines_.prove_standalone(subject,
                                         {.property = finding.property, .give_up = std::move(give_up)});
      });
      if (!finding.counterexample) finding.verdict = record(finding, attempt);
      tell(finding);
    }
    search_what_is_left(target, findings, spent,
                        options_.double_check || !any_is(findings, Verdict::Refuted));
  }

  // ---- Clients ----

  [[nodiscard]] Finding link(const ClientText& client) const {
    Finding finding = obligation_of(client);
    observer_.starting("linking " + client.name);
    if (engines_.link) engines_.link(client, finding);
    // Only a proof has yet to be set against its premises.
    if (finding.verdict != Verdict::Proved) tell(finding);
    return finding;
  }

  void rest_on_parameters(const ClientText& client, Finding& finding) const {
    rest_on_backend(finding);
    for (const std::string& used : client.uses) {
      Findings premises;
      for (const Draft& operation : components_.at(used))
        std::ranges::copy(*operation.findings, std::back_inserter(premises));
      rest_on_all(finding, "the component " + used, premises);
    }
  }

  const SpecText& text_;
  const Resolved& resolved_;
  const Engines& engines_;
  const CheckOptions& options_;
  const Observer& observer_;
  Findings backend_;
  std::set<std::string> derived_;  ///< The further values that have been checked.
  std::map<std::string, std::vector<Draft>> components_;
  std::deque<Findings> drafts_;  ///< For each subject but the backend.
  Tasks tasks_;
  Turn backend_checked_, proving_, linking_, reporting_;
};

}  // namespace

void check_resolved(const SpecText& text, const Resolved& resolved, const Engines& engines,
                    const CheckOptions& options, const Observer& observer) {
  Driver(text, resolved, engines, options, observer).run();
}

}  // namespace authcheck::checker
