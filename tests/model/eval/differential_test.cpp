// The evaluators against real OCaml.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "model/base/sha256.h"
#include "model/base/stack.h"
#include "model/eval/concrete/show.h"
#include "model/eval/symbolic/run.h"
#include "tests/model/eval/corpus.h"
#include "tests/random_ocaml.h"

namespace authcheck::test {
namespace {

using concrete::Value;
using symbolic::Head;
using symbolic::Term;

/// Ground code asks a solver nothing.
class NoOracle final : public symbolic::Oracle {
 public:
  bool satisfiable(std::span<const symbolic::Constraint>) override { return true; }
  std::optional<symbolic::TermMap<symbolic::Number>> model(std::span<const symbolic::Constraint>) override {
    return std::nullopt;
  }
};

std::string layout(Term term) {
  if (term.is(Term::Kind::Text)) return '"' + hex(term->text) + '"';
  if (const auto number = term.constant()) return fmt::format("{}", *number);
  if (!term.is(Term::Kind::Compound)) return "<open>";
  std::string text = fmt::format("({}{}", term.is(Head::Kind::Variant) ? "0 " : "", term->head.tag);
  if (term.is(Head::Kind::Exception)) {
    if (term->parts.empty()) return std::string(term->label);
    text = fmt::format("(0 {}", term->label);
  }
  for (const Term part : term->parts) text += ' ' + layout(part);
  return text + ')';
}

void add_layout(Value value, std::string& text) {
  switch (value.kind()) {
    case Value::Kind::Integer: text += std::to_string(value.integer()); return;
    case Value::Kind::String: text += '"' + hex(value.string()) + '"'; return;
    case Value::Kind::ExceptionConstructor: text += value.exception_name(); return;
    case Value::Kind::Exception:
      if (value.arguments().empty()) return add_layout(value.head(), text);
      text += "(0";
      break;
    case Value::Kind::Block:
      text += value.constructor().kind == core::Constructor::Kind::Variant ? "(0 " : "(";
      text += std::to_string(value.constructor().tag);
      break;
    default: text += concrete::show(value); return;
  }
  for (const Value field : value.fields()) {
    text += ' ';
    add_layout(field, text);
  }
  text += ')';
}

std::string layout(const concrete::Outcome& outcome) {
  if (!outcome.returned()) return fmt::format("{}: {}", to_string(locate(outcome.place)), describe(outcome));
  std::string text;
  add_layout(outcome.value, text);
  return text;
}

struct Tally {
  std::size_t cases = 0;
  std::size_t stuck = 0;  ///< Those on which the symbolic evaluator gives up, which is never wrong.
};

/// Nothing if the evaluator gives up.
std::optional<std::string> symbolic_layout(const concrete::Machine& machine, Value function) {
  NoOracle oracle;
  symbolic::Engine engine(oracle);
  const Term code = engine.import(machine, function);
  std::string text;
  try {
    for_each_path(engine, {}, [&](symbolic::Path& path) {
      symbolic::Run run(engine, path);
      run.right_to_left = true;
      run.unrolling = std::numeric_limits<int>::max();
      const symbolic::Outcome outcome = run.attempt([&] { return run.apply(code, {engine.terms.unit()}); });
      text += outcome.returned() ? layout(path.resolve(outcome.value)) : outcome.cause;
      return true;
    });
  } catch (const symbolic::Stuck&) {
    return std::nullopt;
  }
  return text;
}

void check(const Corpus& corpus, Tally& tally) {
  concrete::Machine machine(corpus.program);
  for (const Sample& sample : corpus.samples) {
    Value cases = machine.lookup(sample.cases);
    for (std::size_t i = 0; i < sample.expected.size(); ++i, ++tally.cases, cases = cases.field(1)) {
      INFO(sample.name << ", case " << i + 1);
      REQUIRE(cases.is(Value::Kind::Block));
      std::optional<std::string> symbolically;
      with_large_stack([&] { symbolically = symbolic_layout(machine, cases.field(0)); });
      if (symbolically) CHECK(difference(sample.expected[i], *symbolically) == "");
      if (!symbolically) ++tally.stuck;
      CHECK(difference(sample.expected[i], layout(machine.apply(cases.field(0), {Value::unit()}))) == "");
    }
    CHECK(cases == Value::unit());
  }
}

TEST_CASE("the written programs give what they give under ocamlc") {
  Tally tally;
  check(make_corpus(written_programs()), tally);
  // Two loops are too long for it.
  CHECK(tally.stuck <= 2);
}

constexpr std::size_t kCasesInAProgram = 250;

TEST_CASE("generated programs give what they give under ocamlc") {
  Tally tally;
  check(make_corpus({generated_program(0, kCasesInAProgram)}), tally);
  CHECK(tally.stuck == 0);
}

TEST_CASE("10,000 generated programs give what they give under ocamlc", "[.long]") {
  Tally tally;
  for (std::uint32_t seed = 1; tally.cases < 10'000; ++seed) {
    check(make_corpus({generated_program(seed, kCasesInAProgram)}), tally);
  }
  CHECK(tally.stuck == 0);
}

}  // namespace
}  // namespace authcheck::test
