#include "checker/baseline/inventory.h"

#include <catch2/catch.hpp>

#include "checker/trusted/spec/spec.h"
#include "tests/scratch.h"

namespace authcheck::checker::baseline {
namespace {

constexpr const char* kSource = R"(
type turn = Left | Right
exception Odd
let limit = 2 + 1
let table = Hashtbl.create 1
let () = Hashtbl.replace table "k" 7
module Counted (N : sig val n : int end) = struct let near x = x + N.n end
module Near = Counted (struct let n = 4 end)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) and spare n = even (n + limit)
module Ideal = struct
  let f turn n =
    assert (n <> limit);
    let inner k = try List.length [ k; Near.near n ] with Odd -> Char.code 'a' in
    match turn with Left when even n -> inner 1 | Left -> Hashtbl.find table "k" | Right -> 0
end
module Verifier = struct
  let checked strict turn n = if strict then Ideal.f turn n else 0
  let f = checked true
  let size = 3
end
)";

Inventory inventory_with(const std::string& old, const std::string& text) {
  std::string source = kSource;
  const test::Scratch folder;
  folder.write("a.ml", source.replace(source.find(old), old.size(), text));
  return take_inventory(load_spec(
      folder.write("spec.yaml",
                   "{format: 1, sources: a.ml, components: {c: {interface: 'val f : A.turn -> int -> int', "
                   "verifier: A.Verifier, ideal: A.Ideal}}}")));
}

std::string ideal_with(const std::string& old, const std::string& text) {
  return inventory_with(old, text).meanings.at("c.f ideal").fingerprint;
}

TEST_CASE("the fingerprints in committed baselines stay valid") {
  CHECK(ideal_with("Hashtbl.find table \"k\"", "0") == "8a7c288e6ae7432e6e390c0e98c8daef");
}

TEST_CASE("a fingerprint stays under comments, layout, names and unrelated code") {
  const auto [old, text] = GENERATE(table<std::string, std::string>({
      {"    assert (n <> limit)", "(* why *)\n\nassert(((n)<>limit))"},
      {"let inner k = try List.length [ k;", "let inner (j : int) = try List.length [ j;"},
      {"'a'", "'\\097'"},
      {"2 + 1", "3"},
      {"type turn", "let first = ref 0 let () = print_newline ()\ntype turn"},
      {"  let f turn", "  let other = 1 let f turn"},
      {"even (n + limit)", "Near.near n > 0"},
      {"else 0", "else 1"},
  }));
  INFO(text);
  CHECK(ideal_with(old, text) == ideal_with("", ""));
}

TEST_CASE("a fingerprint changes with any code or data that is reached") {
  const auto [old, text] = GENERATE(table<std::string, std::string>({
      {"2 + 1", "2 + 2"},
      {"\"k\" 7", "\"k\" 8"},
      {"let n = 4", "let n = 5"},
      {"n <> 0 &&", "n <> 1 &&"},
      {"|| odd", "|| even"},
      {"List.length", "List.hd"},
      {"with Odd", "with Exit"},
      {"[ k;", "[ n;"},
      {"when even n", "when odd n"},
      {"Left | Right", "Right | Left"},
      {"Left | Right", "Left | Right | Back"},
  }));
  INFO(text);
  CHECK(ideal_with(old, text) != ideal_with("", ""));
}

TEST_CASE("an exported function is covered only if checked code reaches that very value") {
  const auto [text, names] = GENERATE(table<std::string, std::string>({
      {"", ""},
      {"let same = f", ""},
      {"let lax = checked false", "A.Verifier.lax "},
      {"module Inner = struct let peek x = x end module L = List", "A.Verifier.Inner.peek "},
      {"external raw : int -> int = \"raw\"", "A.Verifier.raw "},
  }));
  std::string uncovered;
  for (const Inventory::Export& function : inventory_with("let size = 3", text).exports)
    uncovered += function.is_covered ? "" : function.name + " ";
  CHECK(uncovered == names);
}

TEST_CASE("claims and properties have meanings, and the modules that `verify` names are checked") {
  const auto inventory = [](const std::string& bound, const std::string& more) {
    const test::Scratch folder;
    folder.write("a.ml", "let fits n = n < " + bound + " let outside x = x let lemma n = n + 0 = n\n" +
                             "module Log = struct let verify r q p = r = q + p " + more + " end");
    return take_inventory(load_spec(folder.write(
        "spec.yaml",
        "{format: 1, sources: a.ml, properties: {law: A.lemma}, proofs: {p: {commit: succ, "
        "claim: fun d q -> A.fits (d + q), verify: fun r q p -> A.Log.verify r q p && min r q > 0}}}")));
  };
  const Inventory first = inventory("3", "");
  const Inventory second = inventory("4", "let lax _ = true");
  CHECK(first.meanings.at("p claim").fingerprint != second.meanings.at("p claim").fingerprint);
  CHECK(first.meanings.at("law property").fingerprint == second.meanings.at("law property").fingerprint);
  std::string exports;
  for (const Inventory::Export& one : second.exports) exports += one.name + (one.is_covered ? " " : "! ");
  CHECK(exports == "A.fits A.lemma A.Log.verify A.Log.lax! ");
}

}  // namespace
}  // namespace authcheck::checker::baseline
