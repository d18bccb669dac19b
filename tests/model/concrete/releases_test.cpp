// What a source means under a range of releases.

#include <catch2/catch.hpp>

#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/real_ocaml.h"

namespace authcheck::test {
namespace {

std::string outcome_under(Releases releases, const std::string& text) {
  Loader loader(nullptr, {.releases = releases});
  const core::Symbol main = loader.find(loader.add_file(source("test.ml", text)), "main").value();
  concrete::Machine machine(loader.program());
  return describe(machine.apply(machine.lookup(main), {concrete::Value::unit()}));
}

TEST_CASE("an open hides a name under the releases whose library has it") {
  const std::string added = "let take n _ = n open List let main () = take 1 []";
  CHECK(outcome_under({{4, 13}, {5, 2}}, added) == "returns 1");
  CHECK_THAT(outcome_under({}, added),
             Catch::Contains("take, which OCaml 5.3 added to List (the key `ocaml`"));
  CHECK(outcome_under({{5, 3}, {5, 3}}, added) == "returns 0");
  CHECK(outcome_under({}, "open List let main () = take 1 [2; 3]") == "returns [2]");
  CHECK_THAT(outcome_under({{5, 2}, {5, 2}}, "let main () = List.take 1 []"), Catch::Contains("List.take"));

  const std::string included =
      "module M = Map.Make (Int) module N = struct let to_list _ = 1 include (M : Map.S) end "
      "let main () = N.to_list N.empty";
  CHECK(outcome_under({{4, 13}, {5, 0}}, included) == "returns 1");
  CHECK_THAT(outcome_under({}, included), Catch::Contains("to_list, which OCaml 5.1 added to Map.Make"));
  CHECK(outcome_under({{5, 1}, {5, 3}}, included) == "returns 0");

  const std::string removed =
      "let copy _ = 1 module S = struct include String let n () = copy \"\" end let main = S.n";
  CHECK(outcome_under({{5, 0}, {5, 3}}, removed) == "returns 1");
  CHECK_THAT(outcome_under({}, removed), Catch::Contains("copy, which OCaml 5.0 removed from String"));

  CHECK(outcome_under({}, "let main () = Array.(compare 1 2)") == "returns -1");
}

TEST_CASE("top-level code that reads a literal with a CRLF spoils no cell for that") {
  CHECK(
      outcome_under(
          {}, "let r = ref 1 let usage = \"a\r\nb\" let n = String.length usage + !r let main () = !r + 1") ==
      "returns 2");
}

TEST_CASE("a raw identifier is a name") {
  CHECK(outcome_under({}, R"(let \#type ~\#val:\#x = x + 1 let main () = \#type ~\#val:(\#succ 1))") ==
        "returns 3");
}

}  // namespace
}  // namespace authcheck::test
