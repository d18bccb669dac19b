#include "checker/driver/certifier.h"

#include "checker/certificate/certificate.h"
#include "checker/certificate/proof.h"
#include "checker/driver/queries.h"
#include "checker/search/certify/debug.h"  // DEBUG

namespace authcheck::checker {

Certifier::Certifier(obligations::World& world, search::IsView is_view, const SolverOptions& options)
    : world_(world),
      certificate_(options.certificate),
      solver_(options.seed, query_observer(options)),
      prover_(world.theory(), kernel_, std::move(is_view)) {}

Attempt not_replayed(const std::string& cause) {
  return {.open = {stopped(cause, {}, "`authcheck check --certificates` writes the proofs again")}};
}

Attempt Certifier::replay(const std::string& name, const obligations::Goal& goal) {
  const std::optional<std::string> proof = certificate_->find(name);
  if (!proof) return not_replayed(certificate_->why_missing());
  const std::pair before(solver_.queries(), solver_.time());
  try {
    Attempt attempt = certificate::replay(*proof, goal, kernel_)
                          ? Attempt{true}
                          : not_replayed("the proof in the certificate does not fit the sources");
    attempt.queries = solver_.queries() - before.first;
    attempt.solver_time = solver_.time() - before.second;
    return attempt;
  } catch (const logic::Malformed& damage) {
    return not_replayed(std::string("the proof in the certificate is damaged, or is about other code: ") +
                        damage.what());
  }
}

Attempt Certifier::prove(const std::string& name, const obligations::Goal& goal, bool about_collisions,
                         const std::function<bool()>& give_up) {
  if (const auto known = attempts_.find(&goal); known != attempts_.end()) return known->second;
  if (certificate_ && certificate_->is_replayed) return attempts_[&goal] = replay(name, goal);
  const std::pair before(solver_.queries(), solver_.time());
  prover_.context().interrupted = give_up;
  const auto start = std::chrono::steady_clock::now();  // DEBUG
  const auto steps = prover_.context().steps;           // DEBUG
  const auto search = [&](const obligations::Goal& one) { return prover_.prove(one, about_collisions); };
  const auto uses = ghosts ? ghosts->prove(goal, prover_.context(), search) : search(goal);
  Attempt attempt{.proved = uses && kernel_.prove(goal, *uses)};
  if (attempt.proved && certificate_) certificate_->put(name, certificate::write_proof(goal, kernel_, *uses));
  attempt.queries = solver_.queries() - before.first;
  attempt.solver_time = solver_.time() - before.second;
  if (getenv("AC_STATS")) {  // DEBUG
    std::string bad;
    for (std::size_t i = 0; i < kernel_.lemmas().size(); ++i)
      if (kernel_.lemmas()[i].holds == false && !kernel_.lemmas()[i].lemma.by_bits && bad.empty())
        bad = " lemma " + std::to_string(i) + " " +
              search::show(kernel_.lemmas()[i].lemma.claim).substr(0, 150);
    const auto& open = prover_.open();
    fprintf(stderr, "[%s %.0f/%.0fms %ldk%s]",
            attempt.proved ? "ok"
            : uses         ? "REJECTED"
                           : "FAIL",
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start - attempt.solver_time)
                    .count() *
                1000,
            attempt.solver_time.count() * 1000, (prover_.context().steps - steps) / 1000,
            attempt.proved ? ""
            : uses         ? bad.c_str()
            : open.failure ? (" " + world_.theory().functions()[open.failure->function].name +
                              (open.failure->may_loop ? " loops" : " fails"))
                                 .c_str()
            : open.step ? (" " + open.step->claim.substr(0, 24)).c_str()
                        : " budget");
  }
  if (!attempt.proved) attempt.open.push_back(stopped("the search has found none"));
  return attempts_[&goal] = attempt;
}

}  // namespace authcheck::checker
