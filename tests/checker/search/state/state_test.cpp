// The kernel alone on operations with state of their own: no search for faults can hide a false proof here.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/search/certify/prover.h"
#include "checker/trusted/ledger/ledger.h"
#include "model/prelude/prelude.h"
#include "obligations/codec/pattern.h"
#include "obligations/component/derive.h"
#include "tests/checker/search/kernel_alone.h"
#include "tests/real_ocaml.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

Findings check_spec(const std::string& code, const std::string& subjects) {
  const test::Scratch folder;
  folder.write("plain.ml", prelude::plain_backend()->text);
  folder.write("m.ml", code);
  return test::check_by_kernel(
      folder.write("spec.yaml", "format: 1\nsources: [plain.ml, m.ml]\n" + subjects));
}

/// The properties that are proved of the lookup in `caches.ml`.
std::string proved_with(const std::string& cache, const std::string& verifier = "Walks") {
  std::string proved;
  for (const Finding& one : check_spec(test::read_source("tests/checker/search/state/caches.ml")->text,
                                       fmt::format(R"(
components:
  c:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val find : bool list -> tree auth -> string option m
    prover: M.Prover
    verifier: M.{} (M.{})
    ideal: M.Reference)",
                                                   verifier, cache))) {
    if (one.verdict == Verdict::Proved) proved += fmt::format("{} ", name(one.property));
  }
  return proved;
}

TEST_CASE("a verifier with a cache that outlives its runs is proved") {
  const std::string cache =
      GENERATE("Table", "Ordered", "Last", "Emptied_when_full", "While_there_is_room", "First_in_first_out",
               "Listed", "Searched", "Direct_mapped", "Digests", "Items", "Counted");
  CAPTURE(cache);
  CHECK(proved_with(cache) == "safety security correctness ");
}

TEST_CASE("a cache that a later run cannot trust is not proved secure") {
  const std::string cache = GENERATE("Kept_before_the_check", "Last_trusted", "Seeded", "Tires",
                                     "Keyed_by_a_prefix", "First_in_the_list");
  CAPTURE(cache);
  CHECK_THAT(proved_with(cache), !Catch::Contains("security"));
}

/// `get` gives its argument for as long as `offset` is 0, and `set` runs this code.
std::string with_offset(const std::string& set) {
  return "let offset = ref 0\nlet get n = n + !offset\nlet set (n : int) = " + set +
         "\nmodule Ideal = struct let get (n : int) = n let set (_ : int) = () end\n";
}

std::string component(const std::string& title, const std::string& interface, const std::string& more = "") {
  return fmt::format("  {}: {{interface: '{}', verifier: M, ideal: M.Ideal{}}}\n", title, interface, more);
}

const char* const kGet = "val get : int -> int";
const char* const kSet = "val set : int -> unit";
const char* const kBoth = "val get : int -> int val set : int -> unit";

TEST_CASE("each operation of a component answers for the state that the others find") {
  const std::string both = "components:\n" + component("c", kBoth);
  CHECK(all_proved(check_spec(with_offset("offset := n - n"), both)));
  for (const char* set : {"offset := n", "offset := n; if n = 7 then raise Exit; offset := 0"}) {
    CAPTURE(set);
    CHECK(check_spec(with_offset(set), both).at(1).verdict == Verdict::Unknown);
  }
}

TEST_CASE("a cell that other code of the spec holds is no component's own") {
  const std::string code = with_offset("offset := n");
  const std::string writer = "components:\n" + component("writer", kSet);
  CHECK(all_proved(check_spec(code, writer)));
  CHECK_FALSE(any_is(check_spec(code, writer + component("reader", kGet)), Verdict::Proved));
  CHECK_FALSE(all_proved(check_spec(code, writer + "properties: {same: fun n -> M.get n = n}")));
}

TEST_CASE("what a partial application has read of the state may be stale") {
  const std::string code = R"(let calls = ref 0
    let get n = let before = !calls in fun () -> let now = !calls in calls := 1; if now = before then n else 0
    module Ideal = struct let get (n : int) () = n end)";
  const Findings findings =
      check_spec(code, "components:\n" + component("c", "val get : int -> unit -> int"));
  CHECK(findings.at(0).verdict == Verdict::Proved);
  CHECK(findings.at(1).verdict == Verdict::Unknown);
}

TEST_CASE("a lookup may consult its cache as it builds its computation") {
  CHECK(proved_with("Table", "Consults_early") == "safety security correctness ");
}

TEST_CASE("an exception that an earlier run has defined is not that of this run") {
  const auto is_proved = [](const std::string& keep) {
    const std::string code = R"(let last = ref None exception Outer
      module Ideal = struct let get (n : int) = n end
      let rec put count e = if count > 0 then put (count / 2) e else last := Some e
      let get n =
        let exception Inner in
        let answer = try match !last with None | Some (Outer | Inner) -> raise Inner | _ -> 0 with Inner -> n in
      )" + keep + "; answer";
    return all_proved(check_spec(code, "components:\n" + component("c", kGet)));
  };
  CHECK(is_proved("last := Some Outer"));
  CHECK_FALSE(is_proved("last := Some Inner"));
  CHECK_FALSE(is_proved("put n Inner"));
}

TEST_CASE("a cell that a backend's `next` reads is no component's own") {
  const auto is_proved = [](const std::string& cell) {
    const std::string code = R"(let peeks = ref false and unrelated = ref false
      module Kit = struct
        include Plain.Verifier
        let next = function item :: rest as all -> Some ((if !peeks then all else rest), item) | [] -> None
      end
      module Prover = struct let skip () = Plain.Prover.emit "x" end
      module Ideal = struct let skip () = Plain.Ideal.return () end
      let skip () = Kit.bind Kit.next (fun _ -> )" +
                             cell + " := true; Kit.return ())";
    return all_proved(check_spec(code, R"(backend: {prover: Plain.Prover, verifier: M.Kit, ideal: Plain.Ideal}
components:
  c: {interface: 'val skip : unit -> unit m', prover: M.Prover, verifier: M, ideal: M.Ideal})"));
  };
  CHECK(is_proved("unrelated"));
  CHECK_FALSE(is_proved("peeks"));
}

TEST_CASE("a proof that rests on the precondition of another operation says so") {
  const Findings findings =
      check_spec(with_offset("offset := n - n"),
                 "components:\n" + component("c", kBoth, ", requires: {set: fun n -> n = 0}"));
  CHECK(all_proved(findings));
  CHECK_THAT(findings.at(1).assumptions,
             Catch::VectorContains(std::string("each earlier call of set has met its `requires`")));
}

TEST_CASE("an invariant that claims too much proves nothing") {
  using namespace obligations;
  const auto is_kept = [](const std::string& set, logic::Number only) {
    SpecText text{.sources = {{test::source("m.ml", with_offset(set))}}};
    text.components.push_back(
        {.name = "c",
         .interface = test::source("spec.yaml", kSet),
         .modules = {nullptr, test::source("spec.yaml", "M"), test::source("spec.yaml", "M.Ideal")}});
    const Resolved spec = resolve(text);
    World world(spec.program, symbols_of(spec.backend, spec.components));
    Monad monad(world.theory());
    const auto guess = [&](const auto&, const auto&) {
      return logic::Terms{equal(hole(world.theory(), "value"), world.theory().immediate(only))};
    };
    const ComponentGoals goals(world, monad, spec.backend, spec.components[0], OwnState::Source{{}, guess});
    const Goal goal = goals.upkeep(spec.components[0].operations[0], Side::Verifier).value();
    Solver solver;
    Kernel kernel(solver);
    const auto uses = search::Prover(world.theory(), kernel).prove(goal);
    return uses && kernel.prove(goal, *uses);
  };
  with_large_stack([&] {
    CHECK(is_kept("offset := 0", 0));
    CHECK_FALSE(is_kept("offset := 1", 1));
    CHECK_FALSE(is_kept("offset := n", 0));
  });
}

}  // namespace
}  // namespace authcheck::checker
