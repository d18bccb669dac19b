#include "checker/driver/backend_proof.h"

#include <fmt/format.h>

#include "checker/certificate/certificate.h"
#include "checker/certificate/guess.h"
#include "checker/certificate/proof.h"
#include "checker/driver/certifier.h"
#include "checker/driver/queries.h"
#include "checker/search/backend/explain.h"
#include "checker/search/backend/guesser.h"
#include "checker/search/backend/search.h"
#include "checker/search/explain/vacuity.h"
#include "checker/search/hints/reader.h"
#include "checker/trusted/ledger/ledger.h"
#include "obligations/component/derive.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

constexpr std::string_view kGuess = "backend-guess";

bool is_replay(const SolverOptions& options) {
  return options.certificate && options.certificate->is_replayed;
}

/// Each that a further member could have, if some operation holds that member.
std::vector<Role> possible_roles(const Resolved& spec, BackendWorld& world) {
  std::vector<Role> all;
  for (const Side side : {Side::Prover, Side::Verifier}) {
    logic::Terms code;
    for (const Component& component : spec.components) {
      for (const Operation& operation : component.operations) {
        if (operation.monadic && operation.code[side])
          code.push_back(world.value(side, *operation.code[side]));
      }
    }
    logic::Terms held;
    walk(code, [&](logic::Term part) { held.push_back(part); });
    for (const auto& [path, member] : world.further[side]) {
      if (path.starts_with(kEvidence) || !search::contains(held, member)) continue;
      for (const Role::Kind kind : {Role::Kind::Emit, Role::Kind::Next, Role::Kind::Reject}) {
        if (const Role role{kind, path}; role.side() == side) all.push_back(role);
      }
    }
  }
  return all;
}

}  // namespace

/// All the goals for one guess.
struct GoalsOfGuess : NamedWorld {
  GoalsOfGuess(const Resolved& spec, const Guess& guess) : NamedWorld(spec, guess), required(monad) {
    for (const Role& role : possible_roles(spec, world)) {
      try {
        optional.emplace_back(role, role.goal(monad));
      } catch (const logic::Malformed&) {
        // The member has no such role.
      }
    }
    for (const auto& [path, kind] : spec.backend.derived) {
      try {
        derived[path] = {required.derived(Side::Prover, path), required.derived(Side::Verifier, path),
                         required.derived(Side::Ideal, path)};
      } catch (const logic::Malformed&) {
        derived.erase(path);
      } catch (const InputError&) {
        derived.erase(path);
      }
    }
  }

  BackendGoals required;
  std::deque<std::pair<Role, Goal>> optional;
  std::map<std::string, std::vector<Goal>> derived;  ///< Of the further values that can be translated.
};

NamedWorld::NamedWorld(const Resolved& spec, const Guess& guess)
    : world(spec.program, symbols_of(spec.backend, spec.components), spec.backend), monad(world, guess) {}

/// Proves the goals for one guess, by a search or from a certificate.
class CertifiedBackend::Trial {
 public:
  Trial(const CertifiedBackend& owner, const Guess& guess)
      : goals(owner.spec_, guess),
        options_(owner.options_),
        solver_(solver_for(options_)),
        search_(goals.world.theory(), kernel_) {
    if (owner.hints_ == nullptr || owner.hints_->files.empty()) return;
    search_.read_hints = [&] {
      GoalsOfGuess replica(owner.hints_->spec, guess);
      return search::read_hints(owner.hints_->files, {replica.world}, goals.world.theory());
    };
  }

  /// Looks for a proof, or reads it, and does not check it yet. Throws `logic::Malformed` if it cannot be
  /// read.
  bool find(const std::string& name, const Goal& goal) {
    if (!is_replay(options_)) {
      const auto found = search_.prove(goal);
      return found && found_.emplace(&goal, *found).second;
    }
    if (const std::optional<std::string> proof = options_.certificate->find(name))
      found_.emplace(&goal, certificate::read_proof(*proof, goal, kernel_));
    return true;
  }

  /// Most goals have one small query. As one group of lemmas, they are put to Z3 side by side, and `check`
  /// then finds the answers ready.
  void ask_ahead() {
    if (options_.prunes || !options_.helpers) return;
    const certificate::Limit limit(goals.world.theory());
    std::vector<Lemma> group;
    for (const BackendGoals::Entry& entry : goals.required.all()) {
      if (!found_.contains(&entry.goal)) return;
      Lemma& own = group.emplace_back(Lemma{.claim = entry.goal.formula(), .uses = found_[&entry.goal]});
      logic::walk({&own.claim, 1}, [&](logic::Term part) {
        if (part.is(logic::Op::Variable)) own.parameters.push_back(part);
      });
    }
    kernel_.holds(kernel_.propose(std::move(group)));
  }

  Attempt check(const std::string& name, const Goal& goal) {
    const certificate::Limit limit(goals.world.theory());
    const std::size_t queries = solver_.queries();
    const bool is_proved =
        found_.contains(&goal) && (options_.prunes ? pruner_.prove(goal, found_[&goal])
                                                   : kernel_.prove(goal, found_[&goal]).has_value());
    if (is_proved && options_.certificate && !is_replay(options_))
      options_.certificate->put(name, certificate::write_proof(goal, kernel_, found_[&goal]));
    Attempt attempt =
        is_proved ? Attempt{true}
        : is_replay(options_)
            ? not_replayed("the proof in the certificate is missing, or does not fit the sources")
            : Attempt{.open = {stopped("Z3 has not confirmed that " + goal.steps().back().claim,
                                       goal.steps().back().place, "try another `--seed`")}};
    if (is_proved && !search::has_small_examples(goal, kernel_))
      attempt.warnings.emplace_back(
          "no small value has an encoding within `max_length`, so this may say nothing");
    attempt.queries = solver_.queries() - queries;
    attempt.solver_time = solver_.time() - std::exchange(reported_time_, solver_.time());
    return attempt;
  }

  /// Every honest run that authenticates anything holds a digest.
  bool has_room_for_digest(std::int64_t max_length) {
    Goal goal(goals.world.theory());
    goal.assume(length(text_of(goals.monad.guess.format.digest)) <= max_length);
    goal.expect_some_run();
    return search::has_small_examples(goal, kernel_);
  }

  [[nodiscard]] const search::BackendSearch& search() const { return search_; }

  GoalsOfGuess goals;

 private:
  const SolverOptions& options_;
  Solver solver_;
  Kernel kernel_{solver_};
  certificate::Pruner pruner_{kernel_, solver_};
  search::BackendSearch search_;
  std::map<const Goal*, std::vector<Instance>> found_;
  std::chrono::duration<double> reported_time_{};
};

CertifiedBackend::CertifiedBackend(const Resolved& spec, SolverOptions options,
                                   const search::HintFiles* hints)
    : spec_(spec),
      options_(std::move(options)),
      hints_(hints),
      home_(spec.program, symbols_of(spec.backend, spec.components), spec.backend) {
  try {
    if (!is_replay(options_)) {
      search();
    } else if (const std::optional<std::string> text = options_.certificate->find(kGuess); !text) {
      throw logic::Malformed(options_.certificate->why_missing());
    } else if (const std::optional<Stop> stop = attempt(certificate::read_guess(home_, *text))) {
      throw logic::Malformed("the proof of `" + stop->member +
                             "` in the certificate does not fit the sources");
    }
  } catch (const logic::Malformed& cause) {
    stop_ = {.open =
                 is_replay(options_)
                     ? not_replayed(std::string("the backend's certificate cannot be used: ") + cause.what())
                           .open[0]
                     : stopped(cause.what())};
  }
  if (!guess_) report_stop();
}

/// Mends the guess where a goal fails. What is reported is the guess that has come furthest.
void CertifiedBackend::search() {
  search::Guesser guesser(home_);
  while (const std::optional<Stop> stop = attempt(guesser.guess())) {
    if (stop_.properties.empty() || stop->passed > stop_.passed) stop_ = *stop;
    if (!guesser.mend(stop->member, stop->properties)) return suggest_max_length();
  }
  if (options_.certificate) options_.certificate->put(kGuess, certificate::write_guess(home_, *guess_));
}

/// The solver is asked only once each goal has its instances.
std::optional<CertifiedBackend::Stop> CertifiedBackend::attempt(const Guess& guess) {
  Trial trial(*this, guess);
  const std::deque<BackendGoals::Entry>& all = trial.goals.required.all();
  const auto name_of = [&](std::size_t i) { return fmt::format("backend.{}-{}", all[i].member, i); };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (trial.find(name_of(i), all[i].goal)) continue;
    Attempt hinted;
    trial.search().report_hints(hinted);
    return Stop{all[i].member, all[i].properties, trial.search().open(), i, hinted.warnings};
  }
  trial.ask_ahead();
  std::vector<MemberAttempt> attempts;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto& [member, properties, goal] = all[i];
    Attempt own = trial.check(name_of(i), goal);
    if (guess.format.is_late) own.assumptions.assign(kOfLateVerifiers.begin(), kOfLateVerifiers.end());
    if (!own.proved) return Stop{member, properties, own.open.front(), i};
    for (const Property property : properties) attempts.push_back({member, property, own});
  }
  for (const auto& [role, goal] : trial.goals.optional) {
    const std::string name = fmt::format("backend.{}-role-{}", role.path, static_cast<int>(role.kind));
    if (trial.find(name, goal) && trial.check(name, goal).proved) roles_.push_back(role);
  }
  for (const auto& [path, goals] : trial.goals.derived) {
    Attempt& own = derived_[path] = {.proved = true};
    for (std::size_t i = 0; own.proved && i < goals.size(); ++i) {
      const std::string side = fmt::format("backend.{}-{}", path, name(kSides.at(i)));
      own =
          trial.find(side, goals[i]) ? trial.check(side, goals[i]) : Attempt{.open = {trial.search().open()}};
    }
  }
  trial.search().report_hints(attempts.front().attempt);
  if (spec_.backend.max_length && !trial.has_room_for_digest(*spec_.backend.max_length))
    attempts.push_back(
        {"auth",
         Property::Correctness,
         {.proved = true, .warnings = {"a digest is longer than `max_length`, so this may say nothing"}}});
  for (auto& [member, lines] : search::explain(guess, spec_.backend, roles_))
    attempts.push_back({member,
                        member == "unauth" ? Property::Correctness : Property::Safety,
                        {.proved = true, .explanation = std::move(lines)}});
  attempts_ = std::move(attempts);
  guess_ = guess;
  return std::nullopt;
}

Attempt CertifiedBackend::of_derived(const std::string& path) const {
  if (guess_ && derived_.contains(path)) return derived_.at(path);
  return {.open = {stopped(guess_ ? "it cannot be translated" : "the backend is not certified")}};
}

/// Lengths of a fixed width stop the laws of evidence, or the packing of a proof.
void CertifiedBackend::suggest_max_length() {
  if (spec_.backend.max_length || (!stop_.member.starts_with(kEvidence) && stop_.member != "run")) return;
  Resolved bounded = spec_;
  for (const int bits : {15, 16, 24, 31, 32}) {
    bounded.backend.max_length = (std::int64_t{1} << bits) - 1;
    if (CertifiedBackend(bounded, {.seed = options_.seed}, nullptr).guess() == nullptr) return;
    stop_.open.advice = fmt::format(
        "it is proved with `max_length: {}`, which assumes that no string of an honest run is longer",
        *bounded.backend.max_length);
  }
}

/// No goal of a backend counts alone, so each obligation is open for the same reason.
void CertifiedBackend::report_stop() {
  for (const Finding& one : obligations_of(spec_.backend.kits.verifier))
    attempts_.push_back({one.subject.substr(one.subject.find('.') + 1),
                         one.property,
                         {.open = {stop_.open}, .warnings = stop_.warnings}});
}

}  // namespace authcheck::checker
