#include "checker/trusted/smt/solver.h"

#include "checker/trusted/smt/encoding.h"

namespace authcheck::checker {

namespace {

/// Z3's own count of its work, so that no answer depends on the machine.
constexpr unsigned kStepsForEachQuery = 20'000'000;

}  // namespace

struct Solver::Z3 {
  z3::context context;
};

Solver::Solver(unsigned seed, std::function<void(const std::string&)> on_proof)
    : seed_(seed), on_proof_(std::move(on_proof)) {}

Solver::~Solver() = default;

template <class Encode>
bool Solver::ask(bool over_bits, const Encode& encode) {
  const auto start = std::chrono::steady_clock::now();
  if (!z3_) z3_ = std::make_unique<Z3>();
  z3::context& context = z3_->context;
  const char* logic = over_bits ? "QF_BV" : "QF_UFLIA";
  z3::solver solver = over_bits ? z3::solver(context, logic) : z3::solver(context, z3::solver::simple());
  z3::params settings(context);
  settings.set("rlimit", kStepsForEachQuery);
  settings.set("random_seed", seed_);
  settings.set("ctrl_c", false);
  if (!over_bits) settings.set("arith.solver", 2U);
  solver.set(settings);
  encode(solver);
  const std::string script = on_proof_ ? solver.to_smt2("unsat") : "";
  const z3::check_result answer = solver.check();
  if (getenv("AC_SMT"))
    fprintf(stderr, "z3: %d facts, %s, %.1f ms\n", solver.assertions().size(),
            answer == z3::unsat ? "unsat"
            : answer == z3::sat ? "SAT"
                                : "UNKNOWN",
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() * 1000);  // DEBUG
  ++queries_;
  time_ += std::chrono::steady_clock::now() - start;
  if (answer == z3::unknown) ++undecided_;
  if (answer == z3::unsat && on_proof_) on_proof_("(set-logic " + std::string(logic) + ")\n" + script);
  return answer == z3::unsat;
}

bool Solver::is_unsatisfiable(logic::Args facts) {
  return ask(false, [&](z3::solver& solver) { solver.add(encode(solver.ctx(), facts)); });
}

bool Solver::holds_of_words(logic::Term formula) {
  return ask(true, [&](z3::solver& solver) { solver.add(!encode_over_bits(solver.ctx(), formula)); });
}

}  // namespace authcheck::checker
