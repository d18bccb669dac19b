#include "checker/driver/certifier.h"

#include "checker/certificate/certificate.h"
#include "checker/certificate/proof.h"
#include "checker/driver/queries.h"
#include "checker/search/backend/cases.h"
#include "checker/search/explain/digests.h"
#include "checker/search/explain/lemmas.h"
#include "checker/search/explain/vacuity.h"
#include "checker/search/path/trace.h"
#include "model/base/override.h"

namespace authcheck::checker {

Certifier::Certifier(obligations::World& world, search::IsView is_view, const SolverOptions& options)
    : world_(world),
      certificate_(options.certificate),
      prunes_(options.prunes),
      explains_(options.explains),
      solver_(solver_for(options)),
      prover_(world.theory(), kernel_, std::move(is_view)) {}

Attempt not_replayed(const std::string& cause) {
  return {.open = {stopped(cause, {}, "`authcheck check --certificates` writes the proofs again")}};
}

Attempt Certifier::replay(const std::string& name, const obligations::Goal& goal) {
  const std::optional<std::string> proof = certificate_->find(name);
  if (!proof) return not_replayed(certificate_->why_missing());
  const std::pair before(solver_.queries(), solver_.time());
  try {
    std::vector<Instance> uses;
    Attempt attempt = certificate::replay(*proof, goal, kernel_, &uses)
                          ? Attempt{true}
                          : not_replayed("the proof in the certificate does not fit the sources");
    if (attempt.proved) review(goal, uses, attempt);
    if (attempt.proved && certificate_->onward) certificate_->onward->put(name, *proof);
    attempt.queries = solver_.queries() - before.first;
    attempt.solver_time = solver_.time() - before.second;
    return attempt;
  } catch (const logic::Malformed& damage) {
    return not_replayed(std::string("the proof in the certificate is damaged, or is about other code: ") +
                        damage.what());
  }
}

/// A goal that the kernel has proved may still say nothing, if what it assumes is false.
void Certifier::review(const obligations::Goal& goal, const std::vector<Instance>& uses, Attempt& attempt) {
  if (const auto objection = search::false_assumption(world_.theory(), uses, kernel_)) {
    attempt = {.open = {*objection}};
    return;
  }
  const auto proves = [&](const obligations::Goal& other) {
    const auto found = prover_.prove(other);
    return found && kernel_.prove(other, *found);
  };
  search::check_premises(goal, kernel_, proves, attempt);
  if (attempt.proved && explains_)
    attempt.explanation = search::explain_proof(kernel_, uses, world_.translator());
}

Attempt Certifier::prove(const std::string& name, const obligations::Goal& goal, bool about_collisions,
                         const std::function<bool()>& give_up) {
  if (const auto known = attempts_.find(&goal); known != attempts_.end()) return known->second;
  if (certificate_ && certificate_->is_replayed) return attempts_[&goal] = replay(name, goal);
  const std::pair before(solver_.queries(), solver_.time());
  // A short proof is finished whatever else is known.
  constexpr std::int64_t kStepsBeforePausing = 50'000;
  const std::int64_t steps = prover_.context().steps;
  bool is_dropped = false;
  const Override pausing(
      prover_.context().interrupted, std::function<bool()>([&, from = steps + kStepsBeforePausing] {
        return is_dropped = is_dropped || (give_up && prover_.context().steps > from && give_up());
      }));
  const auto search = [&](const obligations::Goal& one) {
    if (auto kept = keepers != nullptr ? keepers->prove(one, prover_.context()) : std::nullopt) return kept;
    const auto hinted = hints_ ? hints_->prove(one, name) : std::nullopt;
    return hinted ? hinted : prover_.prove(one, about_collisions);
  };
  const auto by_cases = [&](const obligations::Goal& one) {
    search::Context context(world_.theory(), kernel_);
    return search::Cases(context).prove(one);
  };
  auto uses = ghosts ? ghosts->prove(goal, prover_.context(), search, by_cases) : search(goal);
  Attempt attempt{.proved = uses &&
                            (prunes_ ? pruner_.prove(goal, *uses) : kernel_.prove(goal, *uses).has_value())};
  if (attempt.proved) {
    review(goal, *uses, attempt);
  } else if (uses) {
    attempt.open = {stopped("Z3 has not confirmed what the search has found", {}, "try another `--seed`")};
  } else if (is_dropped) {
    attempt.open = {stopped("the proof was not finished, since a fault is known", {}, "mend that first")};
  } else {
    const search::Gap gap =
        search::describe_gap(goal, prover_.open(), prover_.context(), world_.translator());
    attempt.open = gap.open;
    if (gap.blame) blames_.emplace(&goal, *gap.blame);
  }
  if (attempt.proved && certificate_) certificate_->put(name, certificate::write_proof(goal, kernel_, *uses));
  attempt.queries = solver_.queries() - before.first;
  attempt.solver_time = solver_.time() - before.second;
  search::trace(search::Detail::Goals, name,
                attempt.proved ? ": proved, "
                : uses         ? ": not confirmed, "
                               : ": open, ",
                (prover_.context().steps - steps) / 1000, "k steps, Z3 ",
                static_cast<int>(attempt.solver_time.count() * 1000), " ms");
  if (hints_) hints_->report(attempt);
  return attempts_[&goal] = attempt;
}

void Certifier::add_skeleton(const obligations::Goal& goal, const search::Surroundings& around,
                             Attempt& attempt) {
  const auto blame = blames_.extract(&goal);
  if (blame.empty()) return;
  attempt.open.at(0).hint = attempts_.at(&goal).open.at(0).hint =
      search::skeleton(blame.mapped(), goal, world_.translator(), around);
}

}  // namespace authcheck::checker
