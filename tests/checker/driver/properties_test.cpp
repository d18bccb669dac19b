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

TEST_CASE("a function that a map or a set calls may change the order") {
  const std::string both = R"(fun () ->
    let up = ref true in
    let module Order = struct type t = int let compare a b = if !up then compare a b else compare b a end in
    let module M = Map.Make (Order) in
    let module S = Set.Make (Order) in
    let m = M.singleton 1 0 and s = S.add 2 (S.singleton 1) in )";
  CHECK(is_property_proved(both + "S.elements (S.map succ s) = [ 2; 3 ]"));
  CHECK(is_property_proved(both +
                           "M.bindings (M.update 2 (fun _ -> up := true; Some 5) m) = [ (1, 0); (2, 5) ]"));
  for (const char* wrong :
       {"S.min_elt (S.map (fun x -> up := false; x) s) = 2",
        "S.min_elt (S.filter_map (fun x -> up := false; Some x) s) = 2",
        "M.min_binding (M.update 2 (fun _ -> up := false; Some 0) m) = (2, 0)",
        "M.min_binding (M.of_seq Seq.(cons (1, 0) (cons (2, 0) (fun () -> up := false; Nil)))) = (2, 0)"}) {
    INFO(wrong);
    CHECK_FALSE(is_property_proved(both + wrong));
  }
}

TEST_CASE("a name does not fall back to an earlier meaning") {
  const auto is_proved = [](const std::string& source, const std::string& claim) {
    try {
      return is_property_proved("fun () -> let open struct " + source + " end in " + claim);
    } catch (const InputError&) {
      return false;
    }
  };
  const std::string raises = "exception E module M = struct exception E let f () = raise E ";
  CHECK(is_proved(raises + "end", "M.(try f () with E -> true | _ -> false)"));
  CHECK_FALSE(is_proved(raises + "type t = E end", "M.(try f () with E -> false | _ -> true)"));
  CHECK(is_proved("type t = B | A", "(B : t) < A"));
  CHECK_FALSE(is_proved("module M = struct type 'a t = A | B constraint 'a = int end type t = B | A",
                        "(B : int M.t) < A"));
  CHECK_FALSE(is_proved("type t = Marshal | Normal", "(Marshal : Gc.Memprof.allocation_source) < Normal"));
  CHECK_FALSE(
      is_proved("type t = Marshal | Normal", "(if false then Gc.Memprof.Normal else Marshal) < Normal"));
  const std::string records =
      "module P = struct type t = { x : int; y : int } end type t = { y : int; x : int }";
  const std::string compares = "{ x = 0; y = 1 }) () = r < { x = 1; y = 0 } in f ()";
  CHECK(is_proved(records, "let f ?r:({ P.x = _; _ } as r = P." + compares));
  CHECK_FALSE(is_proved(records, "let f ?r:({ x = _; _ } as r = P." + compares));
  const std::string is_zero = "match [ 1 ] with _ :: rest -> Obj.magic rest = 0 | _ -> false";
  CHECK(is_proved("type 'a t = 'a list = [] | ( :: ) of 'a * 'a list", is_zero));
  CHECK_FALSE(is_proved("type t = Zero | [] | ( :: ) of int * t", is_zero));
}

TEST_CASE("a verifier keeps no state between its arguments") {
  const auto is_secure = [](const std::string& verify) {
    const auto code = [](const std::string& text) { return test::source("spec.yaml", text); };
    bool proved = false;
    with_large_stack([&] {
      const obligations::Resolved resolved =
          obligations::resolve({.schemes = {{.name = "s",
                                             .commit = code("abs"),
                                             .claim = code("fun d q -> abs d = q"),
                                             .verify = code(verify)}}});
      proved = Proofs(resolved, {})
                   .of_standalone(resolved.schemes.data(), {obligations::Property::Security})
                   .proved;
    });
    return proved;
  };
  const std::string rest = " -> ok := !ok || q = root; !ok";
  CHECK(is_secure("fun root q () -> let ok = ref false in match () with ()" + rest));
  CHECK_FALSE(is_secure("fun root -> let ok = ref false in fun q ()" + rest));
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
    module Client (K : sig end) = struct let count () = count () end
    module Verifier = struct include Plain.Verifier let run c proof = count (); run c proof end)")}}};
  SECTION("the backend") {
    spec.backend = {module("Plain.Prover"), module("A.Verifier"), module("Plain.Ideal")};
  }
  SECTION("a component") {
    spec.components = {{"c", module("val count : unit -> unit"), {module("A"), module("A"), module("A")}}};
  }
  SECTION("a client") { spec.clients = {{"c", module("A.Client")}}; }
  SECTION("a scheme") {
    spec.schemes = {
        {.name = "s", .verify = module("fun () () () -> A.count (); true"), .conflict = module("( <> )")}};
  }
  CHECK(is_property_proved("fun () -> A.table.(0) = 0", spec));
  CHECK_FALSE(is_property_proved("fun () -> !A.runs = 0", spec));
}

TEST_CASE("an operation may read only the top-level state that the properties leave alone") {
  const auto is_secure = [](const std::string& property) {
    const auto code = [](const std::string& text) { return test::source("spec.yaml", text); };
    bool proved = false;
    with_large_stack([&] {
      const obligations::Resolved resolved =
          obligations::resolve({.sources = {{test::source("a.ml", "let n = ref 0 let f () = !n")}},
                                .components = {{"c",
                                                code("val f : unit -> int"),
                                                {nullptr, code("A"), code("struct let f () = 0 end")}}},
                                .assertions = {{"p", code(property)}}});
      const obligations::Component& only = resolved.components[0];
      proved = Proofs(resolved, {})
                   .of_operation(only, only.operations[0], {obligations::Property::Security})
                   .proved;
    });
    return proved;
  };
  CHECK(is_secure("fun () -> !(fst (A.n, 0)) = 0"));
  CHECK_FALSE(is_secure("fun () -> incr A.n; true"));
}

}  // namespace
}  // namespace authcheck::checker
