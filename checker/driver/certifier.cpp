#include "checker/driver/certifier.h"

#include "checker/search/certify/debug.h"  // DEBUG

namespace authcheck::checker {

Certifier::Certifier(obligations::World& world, search::IsView is_view, const SolverOptions& options)
    : world_(world), solver_(options.seed), prover_(world.theory(), kernel_, std::move(is_view)) {}

Attempt Certifier::prove(const obligations::Goal& goal, bool about_collisions,
                         const std::function<bool()>& give_up) {
  if (const auto known = attempts_.find(&goal); known != attempts_.end()) return known->second;
  const std::pair before(solver_.queries(), solver_.time());
  prover_.context().interrupted = give_up;
  const auto start = std::chrono::steady_clock::now();  // DEBUG
  const auto steps = prover_.context().steps;           // DEBUG
  const auto uses = prover_.prove(goal, about_collisions);
  Attempt attempt{.proved = uses && kernel_.prove(goal, *uses)};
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
