// Properties that hold of a careless model of the program, and not of the program.

#include <catch2/catch.hpp>

#include "checker/driver/proofs.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

bool is_property_proved(const std::string& code,
                        obligations::SpecText spec = {.build = test::with_libraries()}) {
  spec.assertions = {{"p", test::source("spec.yaml", code)}};
  bool proved = false;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    proved =
        Proofs(resolved, {}).of_standalone(resolved.assertions.data(), {obligations::Property::Holds}).proved;
  });
  return proved;
}

TEST_CASE("a map or a set is not sorted again when its order changes") {
  const std::string both = R"(fun () ->
    let module Order = struct type t = int ref let compare a b = compare !a !b end in
    let module M = Map.Make (Order) in
    let module S = Set.Make (Order) in
    let a = ref 1 and b = ref 2 in
    let m = M.add b 2 (M.singleton a 1) and s = S.add b (S.singleton a) in )";
  CHECK(is_property_proved(both + "a := 0; snd (M.min_binding (M.map succ m)) = 2"));
  CHECK(is_property_proved(both + "a := 0; S.min_elt (S.filter (fun _ -> true) s) == a"));
  for (const char* wrong : {"a := 3; snd (M.min_binding (M.map succ m)) = 3",
                            "snd (M.min_binding (M.map (fun n -> a := 3; n) m)) = 2",
                            "a := 3; S.min_elt (S.filter (fun _ -> true) s) == b",
                            "S.min_elt (fst (S.partition (fun _ -> a := 3; true) s)) == b",
                            "a := 3; S.min_elt (S.union S.empty s) == b"}) {
    INFO(wrong);
    CHECK_FALSE(is_property_proved(both + wrong));
  }
}

TEST_CASE("an order may not read the array that it sorts") {
  const auto sorts = [](const std::string& sort, const std::string& read) {
    return is_property_proved("fun () -> let a = [| 2; 1; 3; 0 |] and b = [| 2 |] in Array." + sort +
                              " (fun p q -> if " + read +
                              ".(0) = 2 then compare p q else compare q p) a; a = [| 0; 1; 2; 3 |]");
  };
  const std::string sort = GENERATE("sort", "stable_sort");
  CHECK(sorts(sort, "b"));
  CHECK_FALSE(sorts(sort, "a"));
}

TEST_CASE("a Cstruct need not start where its buffer does") {
  CHECK(is_property_proved("fun ({ len; _ } as c : Cstruct.t) -> c.len = len"));
  CHECK(is_property_proved("fun () -> (Cstruct.shift (Cstruct.of_string \"ab\") 1).off = 1"));
  CHECK_FALSE(is_property_proved("fun (c : Cstruct.t) -> c.off = 0"));
  CHECK_FALSE(is_property_proved("function [ ({ off = 1; _ } : Cstruct.t) ] -> false | _ -> true"));
}

TEST_CASE("a property may read only the top-level state that the rest of its spec leaves alone") {
  const auto module = [](const std::string& path) { return test::source("spec.yaml", path); };
  obligations::SpecText spec{
      .sources = {{test::source("plain.ml", prelude::plain_backend()->text)}, {test::source("a.ml", R"(
    let runs = ref 0 and table = [| 0 |]
    let count () = runs := table.(0) + 1
    module Verifier = struct include Plain.Verifier let run c proof = count (); run c proof end)")}}};
  SECTION("the backend") {
    spec.backend = {module("Plain.Prover"), module("A.Verifier"), module("Plain.Ideal")};
  }
  SECTION("a component") {
    spec.components = {{"c", module("val count : unit -> unit"), {module("A"), module("A"), module("A")}}};
  }
  CHECK(is_property_proved("fun () -> A.table.(0) = 0", spec));
  CHECK_FALSE(is_property_proved("fun () -> !A.runs = 0", spec));
}

}  // namespace
}  // namespace authcheck::checker
