#include "checker/trusted/smt/solver.h"

#include <unordered_map>

#include "checker/trusted/smt/encoding.h"
#include "model/base/sha256.h"

namespace authcheck::checker {

namespace {

/// Z3's own count of its work, so that no answer depends on the machine.
constexpr unsigned kStepsForEachQuery = 20'000'000;

/// Of the formulas as trees, with the name and the sort of each symbol. No sort here has parameters.
std::string digest_of(const z3::expr_vector& facts) {
  std::string text;
  std::unordered_map<unsigned, std::size_t> places;
  const auto place = [&](const auto& self, const z3::expr& term) -> std::size_t {
    if (const auto known = places.find(term.id()); known != places.end()) return known->second;
    std::string line = term.is_numeral() ? Z3_get_numeral_string(term.ctx(), term) : term.decl().name().str();
    line += ' ' + term.get_sort().name().str();
    for (unsigned i = 0; i < term.num_args(); ++i) line += ' ' + std::to_string(self(self, term.arg(i)));
    text += line + '\n';
    return places.emplace(term.id(), places.size()).first->second;
  };
  for (const z3::expr& fact : facts) {
    const std::size_t own = place(place, fact);
    text += "(assert " + std::to_string(own) + ")\n";
  }
  return sha256(text);
}

}  // namespace

struct Solver::Z3 {
  z3::context context;
};

Solver::Solver(unsigned seed, std::function<void(const std::string&)> on_proof,
               std::shared_ptr<Answers> answers)
    : seed_(seed), on_proof_(std::move(on_proof)), answers_(std::move(answers)) {}

Solver::~Solver() = default;

template <class Encode>
bool Solver::ask(bool over_bits, const Encode& encode) {
  const auto start = std::chrono::steady_clock::now();
  if (!z3_) z3_ = std::make_unique<Z3>();
  z3::context& context = z3_->context;
  const z3::expr_vector facts = encode(context);
  const std::string digest = answers_ && !over_bits ? digest_of(facts) : "";
  if (!digest.empty() && answers_->has(digest)) return ++queries_, true;
  const char* logic = over_bits ? "QF_BV" : "QF_UFLIA";
  z3::solver solver = over_bits ? z3::solver(context, logic) : z3::solver(context, z3::solver::simple());
  z3::params settings(context);
  settings.set("rlimit", kStepsForEachQuery);
  settings.set("random_seed", seed_);
  settings.set("ctrl_c", false);
  if (!over_bits) settings.set("arith.solver", 2U);
  solver.set(settings);
  solver.add(facts);
  const std::string script = on_proof_ ? solver.to_smt2("unsat") : "";
  const z3::check_result answer = solver.check();
  ++queries_;
  time_ += std::chrono::steady_clock::now() - start;
  if (answer == z3::unknown) ++undecided_;
  if (answer == z3::unsat && on_proof_) on_proof_("(set-logic " + std::string(logic) + ")\n" + script);
  if (answer == z3::unsat && !digest.empty()) answers_->add(digest);
  return answer == z3::unsat;
}

bool Solver::is_unsatisfiable(logic::Args facts) {
  return ask(false, [&](z3::context& context) { return encode(context, facts); });
}

bool Solver::holds_of_words(logic::Term formula) {
  return ask(true, [&](z3::context& context) {
    z3::expr_vector denial(context);
    denial.push_back(!encode_over_bits(context, formula));
    return denial;
  });
}

std::optional<std::vector<std::size_t>> Solver::core(logic::Args facts, logic::Term given) {
  const auto start = std::chrono::steady_clock::now();
  if (!z3_) z3_ = std::make_unique<Z3>();
  z3::context& context = z3_->context;
  z3::solver solver(context, z3::solver::simple());
  solver.set("rlimit", kStepsForEachQuery / 2);
  solver.set("ctrl_c", false);
  solver.set("arith.solver", 2U);
  z3::expr_vector guards(context);
  for (int i = 0; i < std::ssize(facts); ++i)
    guards.push_back(context.constant(context.int_symbol(i), context.bool_sort()));
  logic::Terms all(facts.begin(), facts.end());
  all.push_back(given);
  solver.add(encode(context, all, &guards));
  const bool has_core = solver.check(guards) == z3::unsat;
  time_ += std::chrono::steady_clock::now() - start;
  if (!has_core) return std::nullopt;
  std::set<std::size_t> places;
  for (const z3::expr& guard : solver.unsat_core()) places.insert(guard.decl().name().to_int());
  return std::vector(places.begin(), places.end());
}

}  // namespace authcheck::checker
