#include "checker/solver/z3_oracle.h"

#include <fmt/format.h>
#include <z3++.h>

#include <filesystem>
#include <fstream>

#include "checker/solver/problem.h"
#include "model/base/sha256.h"
#include "model/base/source.h"

namespace authcheck::checker {

using symbolic::Constraint;
using symbolic::Number;

namespace {

constexpr unsigned kStepsPerQuery = 300'000;

}  // namespace

class Z3Oracle::Solver {
 public:
  explicit Solver(std::string smt_folder)
      : smt_folder_(std::move(smt_folder)), solver_(context_, z3::solver::simple()) {
    z3::params settings(context_);
    settings.set("rlimit", kStepsPerQuery);
    settings.set("random_seed", 0U);
    settings.set("ctrl_c", false);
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
    if (!smt_folder_.empty()) dump(result);
    solver_.pop();
    return result;
  }

 private:
  z3::expr numeral(Number n) { return context_.int_val(fmt::format("{}", n).c_str()); }

  /// A file is named by its content, so that specs which are checked at once never disagree on one.
  void dump(z3::check_result result) {
    const std::string text = solver_.to_smt2(result == z3::sat     ? "sat"
                                             : result == z3::unsat ? "unsat"
                                                                   : "unknown");
    const std::string path = fmt::format("{}/{}.smt2", smt_folder_, hex(sha256(text)).substr(0, 16));
    std::error_code ignored;
    std::filesystem::create_directories(smt_folder_, ignored);
    if (!(std::ofstream(path) << text << std::flush))
      throw InputError(Location{}, "cannot write `" + path + "`");
  }

  std::string smt_folder_;
  z3::context context_;
  z3::solver solver_;
};

Z3Oracle::Z3Oracle(std::string smt_folder) : smt_folder_(std::move(smt_folder)) {}
Z3Oracle::~Z3Oracle() = default;

Z3Oracle::Solver& Z3Oracle::solver() {
  if (!solver_) solver_ = std::make_unique<Solver>(smt_folder_);
  return *solver_;
}

bool Z3Oracle::satisfiable(std::span<const Constraint> constraints) {
  const Problem problem(constraints);
  std::vector<Number> key = problem.key();
  if (const auto known = answers_.find(key); known != answers_.end()) return known->second;
  bool answer = true;
  if (!problem.guess()) {
    const auto start = std::chrono::steady_clock::now();
    answer = solver().check(problem, nullptr) != z3::unsat;
    time_ += std::chrono::steady_clock::now() - start;
    ++queries_;
  }
  answers_.emplace(std::move(key), answer);
  return answer;
}

std::optional<symbolic::TermMap<Number>> Z3Oracle::model(std::span<const Constraint> constraints) {
  const Problem problem(constraints);
  std::optional<std::vector<Number>> values = problem.guess();
  if (!values && solver().check(problem, &values.emplace()) != z3::sat) return std::nullopt;
  symbolic::TermMap<Number> model;
  for (std::size_t i = 0; i < values->size(); ++i) model.emplace(problem.unknowns[i], (*values)[i]);
  return model;
}

}  // namespace authcheck::checker
