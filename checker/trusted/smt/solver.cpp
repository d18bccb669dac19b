#include "checker/trusted/smt/solver.h"

#include <algorithm>
#include <future>
#include <map>
#include <mutex>
#include <set>

#include "checker/trusted/smt/encoding.h"

namespace authcheck::checker {

/// Z3's own count of its work, so that no answer depends on the machine.
constexpr unsigned kStepsForEachQuery = 20'000'000;

/// To set one up costs as much as a hundred small queries. Between two queries it holds no fact.
struct Z3 {
  Z3(unsigned steps, unsigned seed) {
    for (z3::solver* solver : {&general, &over_bits}) {
      solver->set("rlimit", steps);
      solver->set("random_seed", seed);
      solver->set("ctrl_c", false);
    }
    general.set("arith.solver", 2U);
    general.set("auto_config", false);
  }

  z3::context context;
  z3::solver general{context, z3::solver::simple()};
  z3::solver over_bits{z3::tactic(context, "qfbv").mk_solver()};
};

class Answers {
 public:
  /// Runs `ask`, unless some thread has been given this digest before. That one may still be at work.
  std::shared_future<bool> once(const std::string& digest, std::packaged_task<bool()> ask) {
    std::unique_lock lock(mutex_);
    const auto [entry, is_new] = answers_.try_emplace(digest, ask.get_future());
    std::shared_future<bool> answer = entry->second;
    lock.unlock();
    if (is_new) ask();
    return answer;
  }

  /// Null if there is none.
  std::unique_ptr<Z3> take_idle() {
    const std::scoped_lock lock(mutex_);
    return idle_.empty() ? nullptr : std::move(idle_.extract(idle_.begin()).value());
  }
  void leave_idle(std::unique_ptr<Z3> z3) {
    const std::scoped_lock lock(mutex_);
    idle_.insert(std::move(z3));
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::shared_future<bool>> answers_;
  std::set<std::unique_ptr<Z3>> idle_;
};

std::shared_ptr<Answers> no_answers() { return std::make_shared<Answers>(); }

Solver::Solver(unsigned seed, std::function<void(const std::string&)> on_proof,
               std::shared_ptr<Answers> answers, Spread spread)
    : seed_(seed),
      on_proof_(std::move(on_proof)),
      answers_(answers ? std::move(answers) : no_answers()),
      spread_(std::move(spread)) {}

/// What Z3 has been asked before sways its choices. So a hard query has its full turn in a new one.
bool Solver::is_unsatisfiable(const Query& query) {
  const auto ask = [&](Z3& z3) {
    z3::solver& solver = query.over_bits ? z3.over_bits : z3.general;
    solver.push();
    solver.add(query.over_bits ? encode_over_bits(z3.context, query.facts) : encode(z3.context, query.facts));
    const std::string script = on_proof_ ? solver.to_smt2("unsat") : "";
    const z3::check_result answer = solver.check();
    solver.pop();
    if (answer == z3::unsat && on_proof_)
      on_proof_((query.over_bits ? "(set-logic QF_BV)\n" : "(set-logic QF_UFLIA)\n") + script);
    return answer;
  };
  std::unique_ptr<Z3> used = answers_->take_idle();
  if (!used) used = std::make_unique<Z3>(kStepsForEachQuery / 4, seed_);
  z3::check_result answer = ask(*used);
  if (answer != z3::unknown) return answers_->leave_idle(std::move(used)), answer == z3::unsat;
  used.reset();
  answer = ask(*std::make_unique<Z3>(kStepsForEachQuery, seed_));
  if (answer == z3::unknown) ++undecided_;
  return answer == z3::unsat;
}

/// The threads only read the theory. Each passes over what another has taken up, and the waiting comes last.
bool Solver::are_unsatisfiable(std::vector<Query> queries) {
  const auto start = std::chrono::steady_clock::now();
  std::ranges::stable_sort(queries, std::greater(), [](const Query& one) { return one.facts.size(); });
  std::vector<std::shared_future<bool>> answers(queries.size());
  std::atomic<bool> has_failed = false;
  const auto take_up = [&](std::size_t i) {
    const auto ask = [&] { return is_unsatisfiable(queries[i]) || (has_failed = true, false); };
    if (!has_failed)
      answers.at(i) = answers_->once(digest_of(queries.at(i)), std::packaged_task<bool()>(ask));
  };
  if (spread_) spread_(queries.size(), take_up);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (!answers[i].valid()) take_up(i);
  }
  const bool all = std::ranges::all_of(answers, [](const auto& one) { return one.valid() && one.get(); });
  queries_ += queries.size();
  time_ += std::chrono::steady_clock::now() - start;
  return all;
}

std::optional<std::vector<std::size_t>> Solver::core(logic::Args facts, logic::Term given) {
  const auto start = std::chrono::steady_clock::now();
  if (!for_cores_) for_cores_ = no_answers();
  std::unique_ptr<Z3> z3 = for_cores_->take_idle();
  if (!z3) z3 = std::make_unique<Z3>(kStepsForEachQuery / 2, 0);
  z3::expr_vector guards(z3->context);
  for (int i = 0; i < std::ssize(facts); ++i)
    guards.push_back(z3->context.constant(z3->context.int_symbol(i), z3->context.bool_sort()));
  logic::Terms all(facts.begin(), facts.end());
  all.push_back(given);
  z3->general.push();
  z3->general.add(encode(z3->context, all, &guards));
  std::optional<std::vector<std::size_t>> places;
  if (z3->general.check(guards) == z3::unsat) {
    places.emplace();
    for (const z3::expr& guard : z3->general.unsat_core()) places->push_back(guard.decl().name().to_int());
    std::ranges::sort(*places);
  }
  z3->general.pop();
  for_cores_->leave_idle(std::move(z3));
  time_ += std::chrono::steady_clock::now() - start;
  return places;
}

}  // namespace authcheck::checker
