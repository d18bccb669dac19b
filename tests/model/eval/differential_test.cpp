// The evaluators against real OCaml.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "model/base/sha256.h"
#include "model/eval/concrete/machine.h"
#include "model/eval/concrete/show.h"
#include "tests/model/eval/corpus.h"
#include "tests/model/eval/generate.h"

namespace authcheck::test {
namespace {

using concrete::Value;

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

void check_concretely(const Corpus& corpus) {
  concrete::Machine machine(corpus.program);
  for (const Sample& sample : corpus.samples) {
    Value cases = machine.lookup(sample.cases);
    for (std::size_t i = 0; i < sample.expected.size(); ++i, cases = cases.field(1)) {
      REQUIRE(cases.is(Value::Kind::Block));
      const std::string found =
          difference(sample.expected[i], layout(machine.apply(cases.field(0), {Value::unit()})));
      INFO(sample.name << ", case " << i + 1 << "\n" << found);
      CHECK(found.empty());
    }
    CHECK(cases == Value::unit());
  }
}

TEST_CASE("the written programs give what they give under ocamlc") {
  check_concretely(make_corpus(written_programs()));
}

constexpr std::size_t kCasesInAProgram = 250;

TEST_CASE("generated programs give what they give under ocamlc") {
  check_concretely(make_corpus({generated_program(0, kCasesInAProgram)}));
}

TEST_CASE("10,000 generated programs give what they give under ocamlc", "[.long]") {
  for (std::uint32_t seed = 1; seed <= 10'000 / kCasesInAProgram; ++seed) {
    check_concretely(make_corpus({generated_program(seed, kCasesInAProgram)}));
  }
}

}  // namespace
}  // namespace authcheck::test
