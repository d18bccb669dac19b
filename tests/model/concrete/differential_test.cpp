// The evaluator against real OCaml.

#include <fmt/format.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <regex>

#include "model/base/sha256.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/model/concrete/corpus.h"
#include "tests/random_ocaml.h"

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

void check(const Corpus& corpus) {
  concrete::Machine machine(corpus.program);
  for (const Sample& sample : corpus.samples) {
    Value cases = machine.lookup(sample.cases);
    for (std::size_t i = 0; i < sample.expected.size(); ++i, cases = cases.field(1)) {
      INFO(sample.name << ", case " << i + 1);
      REQUIRE(cases.is(Value::Kind::Block));
      CHECK(difference(sample.expected[i], layout(machine.apply(cases.field(0), {Value::unit()}))) == "");
    }
    CHECK(cases == Value::unit());
  }
}

/// The evaluator gives no case a value, and says why.
void check_refused(const core::Program& program, const core::Symbol& symbol, const std::string& cause) {
  concrete::Machine machine(program);
  int number = 1;
  for (Value cases = machine.lookup(symbol); cases != Value::unit(); cases = cases.field(1), ++number) {
    INFO(symbol.module_text << ", case " << number);
    const std::string concretely = describe(machine.known(machine.apply(cases.field(0), {Value::unit()})));
    CHECK_THAT(concretely, Catch::StartsWith("is outside the supported OCaml") && Catch::Contains(cause));
  }
  CHECK(number > 1);
}

void check_refused(const SourcePtr& program, const std::string& list, const std::string& cause) {
  Loader loader;
  loader.add_file(program_named("check.ml"));
  const core::Symbol cases = loader.find(loader.add_file(program), list).value();
  check_refused(loader.program(), cases, cause);
}

SourcePtr with_crlf(const SourcePtr& program) {
  return source(program->path, std::regex_replace(program->text, std::regex("\n"), "\r\n"));
}

/// Each case of these means one thing under some releases, and another under others.
std::vector<SourcePtr> contested_programs() {
  return {program_named("differences.ml"), with_crlf(program_named("line_ends.ml"))};
}

void check_written(const Compiler& compiler) {
  const Release release = release_of(compiler);
  std::vector<SourcePtr> programs = written_programs();
  for (const Releases releases : {Releases{}, Releases{release, release}}) {
    check(make_corpus(programs, compiler, releases));
    std::ranges::copy(contested_programs(), std::back_inserter(programs));
  }
}

TEST_CASE("the written programs give what they give under ocamlc") { check_written({}); }

TEST_CASE("the written programs give what they give under the other ocamlc", "[.other]") {
  if (const auto compiler = other_compiler()) check_written(*compiler);
}

TEST_CASE("the models of libraries give what the real ones give") {
  check(make_corpus({program_named("hashes.ml"), program_named("encodings.ml"), program_named("unbounded.ml"),
                     program_named("sized.ml")},
                    kWithLibraries));
}

TEST_CASE("the newer values give what they give under the other ocamlc", "[.other]") {
  if (const auto compiler = other_compiler())
    check(make_corpus({program_named("recent.ml"), program_named("sized.ml")}, *compiler));
}

TEST_CASE("CRLF line ends change nothing outside a literal") {
  check(make_corpus({with_crlf(program_named("parameters.ml"))}, {}));
}

TEST_CASE("what the releases disagree on is refused, unless one is named") {
  for (const SourcePtr& program : contested_programs()) check_refused(program, "cases", "the key `ocaml`");
}

TEST_CASE("what depends on the build or on a cast is refused") {
  const SourcePtr program = program_named("refused.ml");
  check_refused(program, "comparisons", "a comparison that OCaml picks by type");
  check_refused(program, "doubts", "a comparison at a type that is not known");
  check_refused(program, "booleans", "cast to a Boolean");
  check_refused(program, "places", "depends on the build");
  check_refused(program, "counts", "hashing bytes outside a string");
}

constexpr std::size_t kCasesInAProgram = 250;

TEST_CASE("generated programs give what they give under ocamlc") {
  check(make_corpus({generated_program(0, kCasesInAProgram)}, {}));
}

TEST_CASE("generated programs give what they give under the other ocamlc", "[.other]") {
  const auto compiler = other_compiler();
  if (!compiler) return;
  const SourcePtr program = generated_program(1, kCasesInAProgram);
  const std::string no_package = "module Sha256 = struct let string s = s ^ \"#\" let to_bin s = s end\n";
  check(make_corpus({source(program->path, no_package + program->text)}, *compiler));
}

TEST_CASE("10,000 generated programs give what they give under ocamlc", "[.long]") {
  for (std::uint32_t seed = 1; seed <= 10'000 / kCasesInAProgram; ++seed) {
    check(make_corpus({generated_program(seed, kCasesInAProgram)}, {}));
  }
}

}  // namespace
}  // namespace authcheck::test
