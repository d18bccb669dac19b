// The translator against the concrete evaluator. A function is translated with its arguments as parameters,
// and its definition is then unfolded on each row of arguments. Where it ends, the two must agree.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/search/run/evaluator.h"
#include "model/base/stack.h"
#include "model/concrete/show.h"
#include "model/logic/axioms.h"
#include "model/translate/body.h"
#include "tests/model/logic/samples.h"
#include "tests/random_ocaml.h"
#include "tests/real_ocaml.h"

namespace authcheck::test {
namespace {

using namespace logic;
using concrete::Value;

/// With these after it, `check.ml` makes each case a function and its rows of arguments.
constexpr const char* kAsRows = R"(
let rows xs more = List.concat_map (fun x -> List.map (fun row -> Obj.repr x :: row) more) xs
let each xs f = (Obj.repr (fun x -> observe (fun () -> f x)), rows xs [ [] ])
let case f = each [ () ] f
let each2 xs ys f = (Obj.repr (fun x y -> observe (fun () -> f x y)), rows xs (rows ys [ [] ]))
let each3 xs ys zs f = (Obj.repr (fun x y z -> observe (fun () -> f x y z)), rows xs (rows ys (rows zs [ [] ])))
)";

std::vector<Value> items(Value list) {
  std::vector<Value> all;
  for (; !list.is_integer(); list = list.field(1)) all.push_back(list.field(0));
  return all;
}

struct Tally {
  int agreed = 0;
  int failed = 0;  ///< `Ends` is false, or is not decided. That is never wrong.
  std::string first_failed;
};

class Comparison {
 public:
  explicit Comparison(const std::vector<SourcePtr>& programs) : loader_(nullptr, with_libraries()) {
    loader_.add_file(
        source("check.ml", read_source("tests/model/concrete/programs/check.ml")->text + kAsRows));
    for (const SourcePtr& program : programs) last_ = loader_.add_file(program);
    machine_.emplace(loader_.program());
  }

  /// `list` is in the last program. Of a case with many rows, only some are taken.
  Tally run(const std::string& list, std::size_t most_rows) {
    Tally tally;
    int number = 0;
    for (const Value one : items(machine_->lookup(loader_.find(last_, list).value()))) {
      place_ = fmt::format("{}.{}, case {}", last_.text, list, ++number);
      with_large_stack([&] { run_case(one.field(0), items(one.field(1)), most_rows, tally); });
    }
    return tally;
  }

 private:
  void run_case(Value function, const std::vector<Value>& rows, std::size_t most_rows, Tally& tally) {
    Theory theory;
    translate::Translator translator(theory);
    const Symbol symbol = translator.declare("case", std::vector<std::string>(items(rows.at(0)).size(), "x"));
    std::string cause;
    try {
      translator.define(symbol, [&](translate::Body& body, Args given) {
        return body.attempt([&] {
          return body.apply(translator.import(*machine_, function), {given.begin(), given.end()});
        });
      });
      if (!translator.obstacles().empty()) cause = translator.obstacles()[0].cause;
    } catch (const Malformed& error) {
      cause = error.what();
    }
    exception_names_.clear();
    checker::search::Evaluator evaluator(200'000);
    for (std::size_t k = 0; k < std::min(rows.size(), most_rows); ++k) {
      // A prime stride, so that each argument varies.
      const Value row = rows[k * 1009 % rows.size()];
      Terms args;
      for (const Value one : items(row)) args.push_back(translator.import(*machine_, one));
      const Term call = theory.make({Op::Call, symbol}, args);
      const std::string where = fmt::format("{} on {}", place_, concrete::show(row));
      if (evaluator.value(about(Op::Ends, call)) != theory.boolean(true)) {
        if (tally.failed++ == 0) tally.first_failed = where + ": " + cause;
        continue;
      }
      const auto start = machine_->checkpoint();
      const concrete::Outcome outcome = machine_->apply(function, items(row));
      const Term result = evaluator.value(call);
      const bool ends = outcome.returned() || outcome.kind == concrete::Outcome::Kind::Raised;
      if (!ends || result.is_null() ||
          result.head() != Head(Op::Block, outcome.returned() ? kReturned : kRaised) ||
          !agree(outcome.value, result[0]))
        FAIL_CHECK(where << ' ' << describe(outcome) << ", not " << spelt(result).substr(0, 600));
      machine_->rewind(start);
      check_axioms(call, evaluator, where);
      ++tally.agreed;
    }
  }

  /// A run that ends is real, so the goals assume nothing false of it.
  static void check_axioms(Term call, checker::search::Evaluator& evaluator, const std::string& where) {
    Terms truths{about(Op::Real, call)};
    for (const char* axiom : {"ends", "returns", "real", "really", "real_ends", "rank", "real_rank"})
      truths.push_back(instantiate(axiom_named(axiom), {&call, 1}));
    for (const Term& truth : truths) {
      const Term value = evaluator.value(truth);
      if (value && value.is_false()) FAIL_CHECK(where << ": fact " << &truth - truths.data() << " is false");
    }
  }

  bool agree(Value value, Term term) {
    if (value.is_integer()) return term == term.theory().immediate(value.integer());
    if (value.is(Value::Kind::String)) return term == box(term.theory().text(value.string()));
    if (!term.is(Op::Block)) return false;
    const Constructor& own = term.theory().constructors()[term->symbol];
    if (own.family == Constructor::Family::Opaque && !value.is(Value::Kind::Exception))
      return !value.is(Value::Kind::Block) || value.is_mutable();
    const auto each = [&](std::span<const Value> values, const Terms& terms) {
      return std::ranges::equal(values, terms, [&](Value a, Term b) { return agree(a, b); });
    };
    if (value.is(Value::Kind::Block))
      return own.tag == value.constructor().tag && each(value.fields(), term->args);
    if (!value.is(Value::Kind::Exception) || own.label != "exception") return false;
    Terms arguments;
    for (Term rest = term[1]; rest.is(Op::Block); rest = rest[1]) arguments.push_back(rest[0]);
    const std::string name(value.head().exception_name());
    return exception_names_.emplace(term[0], name).first->second == name &&
           each(value.arguments(), arguments);
  }

  Loader loader_;
  LoadedModule last_;
  std::optional<concrete::Machine> machine_;
  std::string place_;
  TermMap<std::string> exception_names_;
};

TEST_CASE("the primitives, and the rules for recursion and cells, give what the evaluator gives") {
  const Tally tally = Comparison({read_source("tests/model/translate/programs/rules.ml")}).run("exact", 400);
  CHECK(tally.first_failed == "");
  CHECK(tally.agreed > 1'500);
}

TEST_CASE("what the translator cannot follow gives no wrong value") {
  const Tally tally = Comparison({read_source("tests/model/translate/programs/rules.ml")}).run("hidden", 400);
  CHECK(tally.agreed + tally.failed > 0);
}

TEST_CASE("a misuse, an endless loop, and an order of operands that shows, do not end") {
  const Tally tally =
      Comparison({read_source("tests/model/translate/programs/rules.ml")}).run("failing", 400);
  CHECK(tally.agreed == 0);
  CHECK(tally.failed > 20);
}

TEST_CASE("what the evaluator refuses does not end") {
  const SourcePtr all = source("all.ml", R"(open Refused
    let some l = List.map (fun f -> (Obj.repr f, [ [ Obj.repr () ] ])) l
    let cases = some comparisons @ some doubts @ some booleans @ some places @ some counts)");
  const Tally tally =
      Comparison({read_source("tests/model/concrete/programs/refused.ml"), all}).run("cases", 1);
  CHECK(tally.agreed == 0);
  CHECK(tally.failed > 30);
}

void compare_written(std::size_t most_rows) {
  for (const std::string name : {"basics", "lists", "text", "tables", "language", "corners", "parameters",
                                 "everyday", "sized", "hashes", "encodings", "unbounded"}) {
    const Tally tally =
        Comparison({read_source("tests/model/concrete/programs/" + name + ".ml")}).run("cases", most_rows);
    INFO(name << ": " << tally.failed << " fail, first " << tally.first_failed);
    CHECK(tally.agreed > 0);
  }
}

TEST_CASE("the written programs give what the evaluator gives") { compare_written(6); }
TEST_CASE("the written programs give what the evaluator gives, on all rows", "[.long]") {
  compare_written(10'000);
}

void compare_generated(std::uint32_t seed) {
  const SourcePtr all = source("all.ml", fmt::format(R"(open Check
    let cases = Generated_{}.cases |> List.map (fun f ->
      each [ (0, 1, "", []); (2, -3, "12", [ 1 ]); (max_int, 7, "a:b", [ 2; 0; 5 ]); (1, min_int, ":", [ 3; 3; 1; 0 ]) ]
        (fun (i, j, s, l) -> f i j s l)))",
                                                     seed));
  const Tally tally = Comparison({generated_functions(seed, 250), all}).run("cases", 4);
  INFO(tally.failed << " fail, first " << tally.first_failed);
  CHECK(tally.agreed > 3 * tally.failed);
}

TEST_CASE("generated functions give what the evaluator gives") { compare_generated(0); }

TEST_CASE("10,000 generated functions give what the evaluator gives", "[.long]") {
  for (std::uint32_t seed = 1; seed <= 40; ++seed) compare_generated(seed);
}

}  // namespace
}  // namespace authcheck::test
