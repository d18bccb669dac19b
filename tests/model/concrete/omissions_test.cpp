// Top-level code that is passed over, and what it may do to the checked code behind the evaluator's back.

#include <catch2/catch.hpp>

#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/real_ocaml.h"

namespace authcheck::concrete {
namespace {

using Catch::Contains;

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long program continues on the next line.

/// What `main ()` comes to, or why it cannot be looked up.
std::string outcome_of(const std::string& program) {
  try {
    Loader loader;
    const LoadedModule file = loader.add_file(test::source("a.ml", program));
    Machine machine(loader.program());
    return describe(machine.apply(machine.lookup(loader.find(file, "main").value()), {Value::unit()}));
  } catch (const InputError& error) {
    return to_string(error.location()) + ": " + error.what();
  }
}

std::string beside_constant(const std::string& items) {
  return "let limit = Some (int_of_string \"1\") let get () = Option.get limit\n" + items +
         "\nlet main () = get ()";
}

/// `main` sets its cell before it reads it, so a write at start-up is no harm.
std::string beside_cell(const std::string& items) {
  return "let r = ref 0 let run () = r := 1; !r\n" + items + "\nlet main () = run ()";
}

TEST_CASE("a constant that passed-over code may change by a cast is not trusted") {
  const std::string items = GENERATE(
      "let () = print_string \"\"; Obj.magic limit := 2",
      "let () = for _ = 1 to 3_000_000 do () done; Obj.magic limit := 2",
      "let () = print_string \"\"; Obj.set_field (Obj.repr limit) 0 (Obj.repr 2)",
      "let () = Format.printf \"%t\" (fun _ -> Obj.magic limit := 2)",
      "let () = Format.printf \"%t\" (fun _ -> let open Obj in magic limit := 2)",
      "let () = Format.printf \"%t\" (fun _ -> let module O = Obj in O.magic limit := 2)",
      "let () = Stdlib__Obj.magic limit := 2", "let () = Stdlib__Obj.(obj (repr limit)) := 2",
      "let casts = (Obj.magic, 0) let () = print_string \"\"; fst casts limit := 2",
      "let poke x = Obj.magic x := 2 let () = print_string \"\"; poke limit",
      "let alias = print_string \"\"; limit let () = Obj.magic alias := 2",
      "let box = ref None let () = print_string \"\"; box := limit let () = Obj.magic !box := 2",
      "let cast : int option -> int ref = print_string \"\"; Obj.magic let () = cast limit := 2",
      "external cast : 'a -> 'b = \"%identity\" let () = print_string \"\"; cast limit := 2",
      "external poke : 'a -> int -> unit = \"%setfield0\" let () = poke limit 2",
      "module F (X : sig val cast : 'a -> 'b end) = struct let () = print_string \"\"; X.cast limit := 2 end "
      "module M = F (struct let cast = Obj.magic end)",
      "let poke x = Obj.magic x := 2 module rec A : sig val f : int option -> unit end = struct let f x = "
      "poke "
      "x end let () = A.f limit",
      "module O = Stdlib__Obj let () = O.obj (O.repr limit) := 2",
      "let () = Format.printf \"%t\" (fun _ -> let open struct external cast : 'a -> 'b = \"%identity\" end "
      "in cast limit := 2)",
      "module rec M : sig val poke : int option -> int -> unit end = struct external poke : int option -> "
      "int -> unit = \"%setfield0\" end let () = M.poke limit 2",
      "let cell : int ref = Obj.magic limit let () = print_string \"\"; cell := 2",
      "let cells : int array = Obj.magic limit let () = ArrayLabels.fill cells ~pos:0 ~len:1 2",
      "external poke : int -> int -> unit = \"%setfield0\" let n = Obj.magic limit let () = poke n 2",
      "class c = object method poke (x : int option) = Obj.magic x := 2 end let () = (new c)#poke limit");
  CAPTURE(items);
  const std::string program = beside_constant(items);
  CHECK_THAT(outcome_of(program), Contains("a.ml:2:") && Contains("may change a value of the checked code"));
  const std::string check = "\nlet () = exit (main ())";
  CHECK(test::run_with_ocamlc({test::source("a.ml", program + check)}).status == 2);
}

TEST_CASE("passed-over code that changes no constant of the checked code is harmless") {
  const std::string items = GENERATE(
      "let () = Printf.printf \"%d\" (get ())", "let () = print_int !(Obj.magic limit)",
      "let own = Some 5 let () = print_string \"\"; Obj.magic own := 2",
      "let () = Format.printf \"%d\" Bytes.(length (make (get ()) 'a'))",
      "let () = Format.printf \"%d\" (Bytes.length (Bytes.make (get ()) 'a' : Bytes.t))",
      "let () = let b = Bytes.make (get ()) 'a' in print_string (Bytes.unsafe_to_string b)",
      "external poke : 'a -> int -> unit = \"%setfield0\" let () = Format.printf \"%d\" (get ())",
      "external now : unit -> float = \"caml_sys_time\" let () = let t = now () in ignore (get (), t)",
      "let () = Lib.serve get", "let () = Sys.catch_break true");
  CAPTURE(items);
  CHECK(outcome_of(beside_constant(items)) == "returns 1");
}

TEST_CASE("what is computed from a changed constant, or shares it, is not trusted") {
  const std::string program = GENERATE(
      "let c = Some 1 let () = print_string \"\"; Obj.magic c := 2 let n = Option.get c let main () = n + 0",
      "let s = String.make 1 'a' let () = print_string \"\"; Bytes.set (Bytes.unsafe_of_string s) 0 'b' "
      "let main () = s",
      "let b = Bytes.make 1 'a' let s = Bytes.unsafe_to_string b let () = print_string \"\"; Bytes.set b 0 "
      "'b' "
      "let main () = s",
      "module F () = struct let tag () = \"a\" end module Checked = F () "
      "let () = print_string \"\"; let module M = F () in Bytes.set (Obj.magic (M.tag ())) 0 'b' "
      "let main = Checked.tag");
  CAPTURE(program);
  CHECK_THAT(outcome_of(program), Contains("passed over") && Contains("of the checked code"));
}

TEST_CASE("a cell that a callback may write at any time is not trusted") {
  const std::string items = GENERATE(
      "let () = Printexc.register_printer (fun _ -> incr r; None)", "let () = at_exit (fun () -> incr r)",
      "let () = Gc.finalise (fun _ -> incr r) (ref 0)", "let _ = Gc.(create_alarm (fun () -> incr r))",
      "let () = Sys.set_signal Sys.sigalrm (Sys.Signal_handle (fun _ -> incr r))",
      "let _ = Thread.create incr r", "let _ = Domain.spawn (fun () -> incr r)",
      "let () = Lib.register (fun () -> incr r)", "let () = List.iter Lib.register [ (fun () -> incr r) ]",
      "let later = Gc.finalise_last let () = later (fun () -> incr r) (ref 0)",
      "module G : sig val finalise : ('a -> unit) -> 'a -> unit end = Gc let () = G.finalise incr r",
      "module S : sig val at_exit : (unit -> unit) -> unit end = Stdlib let () = S.at_exit (fun () -> incr "
      "r)",
      "module P = Gc.Memprof let () = P.start (fun () -> incr r)",
      "module M = Lib.Make () let () = M.register (fun () -> incr r)",
      "module M = Lib.Every_second (struct let tick () = incr r end)", "let () = [%later incr r]",
      "let () = Format.printf \"%t\" (fun _ -> let module G = Gc in G.finalise incr r)",
      "let hook = ref ignore let () = at_exit (fun () -> !hook ()) let () = hook := (fun () -> incr r)",
      "let box = ref (ref 0) let () = at_exit (fun () -> incr !box) let () = box := r");
  CAPTURE(items);
  CHECK_THAT(outcome_of(beside_cell(items)), Contains("a.ml:2:") && Contains("may leave behind a callback"));
}

TEST_CASE("passed-over code that is done with a cell when it ends is harmless") {
  const std::string items =
      GENERATE("let () = Printf.printf \"%d\" (run ())", "let () = Format.printf \"%d\" (run ())",
               "let () = let t = Unix.gettimeofday () in ignore (run ()); Gc.compact (); print_float t",
               "let () = Format.printf \"%d\" (let module L = ListLabels in L.length [ run () ])",
               "let () = at_exit (fun () -> print_int !r)", "let%test \"runs\" = run () = 1",
               "let () = Printexc.register_printer (fun _ -> Some (string_of_int !r))",
               "let own = ref 0 let () = Gc.finalise (fun _ -> incr own) (ref 0)",
               "let () = Lib.init () let () = Format.printf \"%d\" (run ())");
  CAPTURE(items);
  CHECK(outcome_of(beside_cell(items)) == "returns 1");
}

TEST_CASE("passed-over code reaches a cell through a punned field") {
  const std::string record = GENERATE("{ M.r; n = 0 }", "{ n = 0; M.r }", "{ M.empty with M.r : int ref }");
  const std::string program =
      "let r = ref 0 module M = struct type t = { r : int ref; n : int } let empty = { r = ref 0; n = 0 } "
      "let bump t = incr t.r end\nlet () = Format.printf \"%t\" (fun _ -> M.bump " +
      record + ")\nlet main () = !r + 0";
  CAPTURE(record);
  CHECK_THAT(outcome_of(program), Contains("outside the supported OCaml") && Contains("Format.printf"));
  CHECK(test::run_with_ocamlc({test::source("a.ml", program + " let () = exit (main ())")}).status == 1);
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST_CASE("the definitions that are passed over are listed, but not those that run nothing") {
  Loader loader;
  loader.add_file(test::source("a.ml", R"(let n = 1
    let () = print_int n
    external now : unit -> float = "caml_sys_time"
    type t = A [@@deriving show]
    let debug () = Lib.log n
    module F () = struct let t = now () end module A = F () module B = F ())"));
  std::vector<std::uint32_t> lines;
  for (const Place& place : Machine(loader.program()).passed_over()) lines.push_back(locate(place).line);
  CHECK(lines == std::vector<std::uint32_t>{2, 6});
}

TEST_CASE("rewinding forgets what a unit that was run on demand has passed over") {
  Loader loader;
  const LoadedModule file = loader.add_file(test::source("a.ml", "let r = ref 0"));
  const LoadedModule late = loader.add_module(test::source("spec", "struct let () = Lib.watch A.r end"));
  const core::Symbol cell = loader.find(file, "r").value();
  Machine machine(loader.program());
  const Machine::Checkpoint start = machine.checkpoint();
  machine.unit(late.unit);
  CHECK_THROWS_WITH(machine.lookup(cell), Contains("callback"));
  machine.rewind(start);
  CHECK(show(machine.lookup(cell).field(0)) == "0");
  CHECK(machine.passed_over().empty());
}

}  // namespace
}  // namespace authcheck::concrete
