#include "checker/mutate/mutation.h"

#include <algorithm>
#include <catch2/catch.hpp>

#include "checker/mutate/sieve.h"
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

std::vector<std::string> valid_changes(const std::string& code, std::size_t most = 0) {
  const auto spec = spec_of(code);
  const std::vector<Mutation> all = mutations(spec);
  std::vector<std::string> changes;
  with_large_stack([&] {
    for (const Mutation& mutation : Sieve(spec).select(all, most)) changes.push_back(describe(mutation));
  });
  return changes;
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
  const auto valid =
      valid_changes("let g n = string_of_int n\nlet f n s = if g n = s then String.trim s else s");
  CHECK_THAT(valid, VectorContains(std::string("`String.trim s` becomes `s`")));
  CHECK_THAT(valid, !VectorContains(std::string("`g n` becomes `n`")));
}

TEST_CASE("values are mixed up or spoilt, and cases dropped, as far as the types allow") {
  const auto valid = valid_changes(
      "type t = A | B\n"
      "let f n s = let other = String.make n 'a' in match (if n > 0 then A else B) with A -> s | B -> other");
  for (const std::string wanted :
       {"`other` becomes `s`", "`s` becomes `other`", R"(`s` becomes `""`)", "`n` becomes `(n + 1)`",
        "`A` becomes `B`", "`->` becomes `when false ->`", "`n > 0` becomes `(not (n > 0))`"})
    CHECK_THAT(valid, VectorContains(wanted));
  for (const std::string ill_typed : {"`s` becomes `n`", "`s` becomes `(s + 1)`", "`n` becomes `[]`"})
    CHECK_THAT(valid, !VectorContains(ill_typed));
}

TEST_CASE("a selection has the size that was asked for, and is from all over the code") {
  const std::string code =
      "let g a = a + a + a + a\nlet h b = b + b + b + b\nlet f n s = if g n = h n then s else s";
  const auto some = valid_changes(code, 12);
  CHECK(some.size() == 12);
  for (const std::string start : {"`a", "`b"})
    CHECK(std::ranges::any_of(some, [&](const std::string& change) { return change.starts_with(start); }));
  CHECK(valid_changes(code, 10'000) == valid_changes(code));
}

TEST_CASE("a mutant differs in one place, and the spec stays as it was") {
  const auto spec = spec_of("let f (_ : int) s = if true then s else s");
  const std::vector<Mutation> all = mutations(spec);
  const auto negation = std::ranges::find(all, "false", &Mutation::replacement);
  REQUIRE(negation != all.end());
  CHECK(mutated(spec, *negation).sources[0].implementation->text ==
        "let f (_ : int) s = if false  then s else s");
  CHECK(spec.sources[0].implementation->text == "let f (_ : int) s = if true then s else s");
}

}  // namespace
}  // namespace authcheck::checker
