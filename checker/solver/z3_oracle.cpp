#include "checker/solver/z3_oracle.h"

#include <fmt/format.h>
#include <z3++.h>

#include <filesystem>
#include <fstream>

#include "checker/solver/elimination.h"
#include "checker/solver/problem.h"
#include "checker/solver/second_solver.h"
#include "model/base/sha256.h"
#include "model/base/source.h"

namespace authcheck::checker {

using symbolic::Constraint;
using symbolic::Number;

namespace {

constexpr unsigned kStepsPerQuery = 300'000;

/// A file is named by its content, so that specs which are checked at once never disagree on one.
void dump_query(const std::string& folder, const Problem& problem, z3::check_result result) {
  const char* status = result == z3::sat ? "sat" : result == z3::unsat ? "unsat" : "unknown";
  const std::string text = fmt::format("(set-info :status {})\n{}", status, problem.to_smtlib());
  const std::string path = fmt::format("{}/{}.smt2", folder, hex(sha256(text)).substr(0, 16));
  std::error_code ignored;
  std::filesystem::create_directories(folder, ignored);
  if (!(std::ofstream(path) << text << std::flush))
    throw InputError(Location{}, "cannot write `" + path + "`");
}

}  // namespace

class Z3Oracle::Solver {
 public:
  explicit Solver(const SolverOptions& options) : options_(options), solver_(context_, z3::solver::simple()) {
    z3::params settings(context_);
    settings.set("rlimit", kStepsPerQuery);
    settings.set("random_seed", options.seed);
    settings.set("ctrl_c", false);
    // The simplex that has less to set up, which is most of the cost of a small question.
    settings.set("arith.solver", 2U);
    solver_.set(settings);
  }

  /// Fills `values` if it is given and there is a solution.
  z3::check_result check(const Problem& problem, std::vector<Number>* values) {
    solver_.push();
    z3::expr_vector unknowns(context_);
    for (const symbolic::Interval range : problem.ranges) {
      const z3::expr unknown =
          context_.constant(context_.int_symbol(static_cast<int>(unknowns.size())), context_.int_sort());
      solver_.add(numeral(range.low) <= unknown && unknown <= numeral(range.high));
      unknowns.push_back(unknown);
    }
    for (const Problem::Row& row : problem.rows) {
      z3::expr sum = numeral(row.constant);
      for (const auto& [unknown, factor] : row.multiples)
        sum = sum + numeral(factor) * unknowns[static_cast<int>(unknown)];
      solver_.add(row.kind == Constraint::Kind::NotNegative ? sum >= 0
                  : row.kind == Constraint::Kind::Zero      ? sum == 0
                                                            : sum != 0);
    }
    const z3::check_result result = solver_.check();
    if (result == z3::sat && values != nullptr) {
      const z3::model model = solver_.get_model();
      for (const z3::expr& unknown : unknowns)
        values->push_back(model.eval(unknown, true).get_numeral_int64());
    }
    solver_.pop();
    if (!options_.smt_folder.empty()) dump_query(options_.smt_folder, problem, result);
    // A proof rests on no other answer: any other leaves a path open.
    if (result == z3::unsat && options_.second_solver)
      options_.second_solver->confirm_unsatisfiable(problem.to_smtlib());
    return result;
  }

 private:
  z3::expr numeral(Number n) {
    const auto small = static_cast<std::int64_t>(n);
    return small == n ? context_.int_val(small) : context_.int_val(fmt::format("{}", n).c_str());
  }

  const SolverOptions& options_;
  z3::context context_;
  z3::solver solver_;
};

Z3Oracle::Z3Oracle(SolverOptions options) : options_(std::move(options)) {}
Z3Oracle::~Z3Oracle() = default;

Z3Oracle::Answer Z3Oracle::ask(const Problem& problem, std::vector<Number>* values) {
  const auto start = std::chrono::steady_clock::now();
  // Starting Z3 takes as long as many a whole proof, so it waits for the first question.
  if (!solver_) solver_ = std::make_unique<Solver>(options_);
  const z3::check_result result = solver_->check(problem, values);
  time_ += std::chrono::steady_clock::now() - start;
  ++queries_;
  return result == z3::sat     ? Answer::Satisfiable
         : result == z3::unsat ? Answer::Unsatisfiable
                               : Answer::Unknown;
}

bool Z3Oracle::satisfiable(std::span<const Constraint> constraints) {
  const Problem problem(constraints);
  std::vector<Number> key = problem.key();
  if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
  const auto may_hold = [&] {
    if (problem.guess()) return true;
    // A few constraints that contradict each other are a question that comes up again and again.
    const auto [outcome, core] = eliminate(problem);
    std::vector<Constraint> few;
    for (const std::size_t row : core) few.push_back(constraints[row]);
    if (!few.empty() && few.size() < constraints.size() && !satisfiable(few)) return false;
    return outcome == Elimination::Outcome::Solvable || ask(problem, nullptr) != Answer::Unsatisfiable;
  };
  const bool answer = may_hold();
  answers_.emplace(std::move(key), answer);
  return answer;
}

std::optional<symbolic::TermMap<Number>> Z3Oracle::model(std::span<const Constraint> constraints) {
  const Problem problem(constraints);
  std::optional<std::vector<Number>> values = problem.guess();
  if (!values && ask(problem, &values.emplace()) != Answer::Satisfiable) return std::nullopt;
  symbolic::TermMap<Number> model;
  for (std::size_t i = 0; i < values->size(); ++i) model.emplace(problem.unknowns[i], (*values)[i]);
  return model;
}

}  // namespace authcheck::checker
