// The evaluators against real OCaml.

#include <fmt/format.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <regex>

#include "model/base/sha256.h"
#include "model/base/stack.h"
#include "model/concrete/show.h"
#include "model/eval/symbolic/run.h"
#include "tests/model/concrete/corpus.h"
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
  if (term.is(Head::Kind::Refused)) return std::string(term->label);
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

/// Neither evaluator gives a case a value, and the concrete one says why.
void check_refused(const core::Program& program, const core::Symbol& symbol, const std::string& cause) {
  concrete::Machine machine(program);
  int number = 1;
  for (Value cases = machine.lookup(symbol); cases != Value::unit(); cases = cases.field(1), ++number) {
    INFO(symbol.module_text << ", case " << number);
    const std::string concretely = describe(machine.known(machine.apply(cases.field(0), {Value::unit()})));
    CHECK_THAT(concretely, Catch::StartsWith("is outside the supported OCaml") && Catch::Contains(cause));
    std::optional<std::string> symbolically;
    with_large_stack([&] { symbolically = symbolic_layout(machine, cases.field(0)); });
    if (symbolically) CHECK_THAT(*symbolically, Catch::Contains(cause));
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
    Tally tally;
    check(make_corpus(programs, compiler, releases), tally);
    // Two loops are too long for it.
    CHECK(tally.stuck <= 2);
    std::ranges::copy(contested_programs(), std::back_inserter(programs));
  }
}

TEST_CASE("the written programs give what they give under ocamlc") { check_written({}); }

TEST_CASE("the written programs give what they give under the other ocamlc", "[.other]") {
  if (const auto compiler = other_compiler()) check_written(*compiler);
}

TEST_CASE("the models of libraries give what the real ones give") {
  Tally tally;
  check(make_corpus({program_named("hashes.ml"), program_named("encodings.ml"), program_named("unbounded.ml"),
                     program_named("sized.ml")},
                    kWithLibraries),
        tally);
}

TEST_CASE("the newer values give what they give under the other ocamlc", "[.other]") {
  Tally tally;
  if (const auto compiler = other_compiler())
    check(make_corpus({program_named("recent.ml"), program_named("sized.ml")}, *compiler), tally);
}

TEST_CASE("CRLF line ends change nothing outside a literal") {
  Tally tally;
  check(make_corpus({with_crlf(program_named("parameters.ml"))}, {}), tally);
  CHECK(tally.stuck == 0);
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
  Tally tally;
  check(make_corpus({generated_program(0, kCasesInAProgram)}, {}), tally);
  CHECK(tally.stuck == 0);
}

TEST_CASE("generated programs give what they give under the other ocamlc", "[.other]") {
  const auto compiler = other_compiler();
  if (!compiler) return;
  const SourcePtr program = generated_program(1, kCasesInAProgram);
  const std::string no_package = "module Sha256 = struct let string s = s ^ \"#\" let to_bin s = s end\n";
  Tally tally;
  check(make_corpus({source(program->path, no_package + program->text)}, *compiler), tally);
  CHECK(tally.stuck == 0);
}

TEST_CASE("10,000 generated programs give what they give under ocamlc", "[.long]") {
  Tally tally;
  for (std::uint32_t seed = 1; tally.cases < 10'000; ++seed) {
    check(make_corpus({generated_program(seed, kCasesInAProgram)}, {}), tally);
  }
  CHECK(tally.stuck == 0);
}

}  // namespace
}  // namespace authcheck::test
