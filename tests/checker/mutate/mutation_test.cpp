#include "checker/mutate/mutation.h"

#include <catch2/catch.hpp>

#include "model/base/stack.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::VectorContains;

obligations::SpecText spec_of(const std::string& code) {
  const auto text = [](const std::string& ocaml) { return test::source("spec.yaml", ocaml); };
  obligations::ComponentText component{.name = "c", .interface = text("val f : int -> string -> string")};
  component.modules = {nullptr, text("Code"), text("Code")};
  return {.sources = {{test::source("code.ml", code)}}, .components = {component}};
}

std::vector<Mutation> mutations(const obligations::SpecText& spec) {
  std::vector<Mutation> found;
  with_large_stack([&] { found = mutations_of(spec, obligations::resolve(spec)); });
  return found;
}

TEST_CASE("checks are dropped, bounds shifted, arguments swapped and tags changed, in reached code alone") {
  const auto spec =
      spec_of("let unused n = n + 7\nlet f n s = if n < 3 && s <> \"a\" then s ^ \"b\" else s\n");
  std::vector<std::string> changes;
  for (const Mutation& mutation : mutations(spec)) changes.push_back(describe(mutation));
  const std::string wanted =
      GENERATE("`n < 3` becomes `true`", R"(`s <> "a"` becomes `true`)", "`<` becomes `<=`",
               "`3` becomes `4`", R"(`s ^ "b"` becomes `"b" ^ s`)", R"(`"b"` becomes `"a"`)");
  CHECK_THAT(changes, VectorContains(wanted));
  CHECK_THAT(changes, !VectorContains(std::string("`7` becomes `8`")));
}

TEST_CASE("a call gives way only to an argument of its own type") {
  const auto spec = spec_of("let g n = string_of_int n\nlet f n s = if g n = s then String.trim s else s");
  std::vector<std::string> valid;
  for (const Mutation& mutation : mutations(spec)) {
    with_large_stack([&] {
      if (is_valid(spec, mutation)) valid.push_back(describe(mutation));
    });
  }
  CHECK_THAT(valid, VectorContains(std::string("`String.trim s` becomes `s`")));
  CHECK_THAT(valid, !VectorContains(std::string("`g n` becomes `n`")));
}

TEST_CASE("a mutant differs in one place, and the spec stays as it was") {
  const auto spec = spec_of("let f (_ : int) s = if true then s else s");
  const std::vector<Mutation> all = mutations(spec);
  REQUIRE(all.size() == 1);
  CHECK(mutated(spec, all[0]).sources[0].implementation->text ==
        "let f (_ : int) s = if false  then s else s");
  CHECK(spec.sources[0].implementation->text == "let f (_ : int) s = if true then s else s");
}

}  // namespace
}  // namespace authcheck::checker
