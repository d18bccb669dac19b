#include "checker/trusted/smt/session.h"

#include <set>

#include "checker/trusted/smt/encoding.h"

namespace authcheck::checker {

using namespace logic;

struct Session::Z3 {
  explicit Z3(std::shared_ptr<z3::context> own) : context(std::move(own)) {}

  std::shared_ptr<z3::context> context;
  z3::solver solver{*context, z3::solver::simple()};
  std::function<z3::expr(Term)> encode = encoder_for(solver);
  z3::expr_vector guards{*context};
  std::set<int> needed;
  std::optional<z3::model> model;
  std::unordered_map<unsigned, std::pair<z3::expr, Number>> numbers;  ///< By the ids of Z3's values.
};

Session::Session(const Session* earlier, unsigned seed)
    : z3_(std::make_unique<Z3>(earlier != nullptr ? earlier->z3_->context
                                                  : std::make_shared<z3::context>())) {
  constexpr unsigned kStepsForEachModel = 1'000'000;
  if (earlier == nullptr) z3::set_param("model.compact", false);
  z3::params settings(*z3_->context);
  settings.set("rlimit", kStepsForEachModel);
  settings.set("ctrl_c", false);
  settings.set("auto_config", false);
  settings.set("random_seed", seed);
  settings.set("arith.solver", 2U);
  settings.set("relevancy", 0U);
  z3_->solver.set(settings);
}

Session::~Session() = default;

void Session::add(Term fact, bool is_optional) {
  if (!is_optional) return z3_->solver.add(z3_->encode(fact));
  z3::context& context = *z3_->context;
  z3_->guards.push_back(
      context.constant(context.int_symbol(static_cast<int>(fact->id)), context.bool_sort()));
  z3_->solver.add(z3::implies(z3_->guards.back(), z3_->encode(fact)));
}

bool Session::has_needed(Term fact) const { return z3_->needed.contains(static_cast<int>(fact->id)); }

std::optional<bool> Session::allows(Term formula) {
  add(formula, true);
  const z3::check_result answer = z3_->solver.check(z3_->guards);
  z3_->guards.pop_back();
  for (const z3::expr& guard :
       answer == z3::unsat ? z3_->solver.unsat_core() : z3::expr_vector(*z3_->context))
    z3_->needed.insert(guard.decl().name().to_int());
  if (answer == z3::sat) z3_->model = z3_->solver.get_model();
  return answer == z3::unknown ? std::nullopt : std::optional(answer == z3::sat);
}

Number Session::value(Term term) {
  const z3::expr own = z3_->model.value().eval(z3_->encode(term));
  const auto [entry, is_new] = z3_->numbers.try_emplace(own.id(), own, 0);
  Number& number = entry->second.second;
  if (!is_new) return number;
  if (term->sort != Sort::Int) return number = term->sort != Sort::Bool ? own.id() : own.is_true() ? 1 : 0;
  const std::string digits = own.is_numeral() ? Z3_get_numeral_string(own.ctx(), own) : "0";
  for (const char digit : digits) number = digit == '-' ? 0 : plus(times(number, 10), digit - '0');
  return number = digits[0] == '-' ? -number : number;
}

}  // namespace authcheck::checker
