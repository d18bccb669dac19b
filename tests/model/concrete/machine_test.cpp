// What the concrete evaluator adds to OCaml's own meaning: limits, refusals, misuse and rewinding.

#include "model/concrete/machine.h"

#include <catch2/catch.hpp>

#include "model/concrete/show.h"
#include "model/loader.h"

namespace authcheck::concrete {
namespace {

using Catch::Contains;
using Catch::StartsWith;

/// A file that defines `main : unit -> _`, loaded into a machine.
class Running {
 public:
  explicit Running(const std::string& text)
      : file_(loader_.add_file(std::make_shared<const Source>(Source{.path = "test.ml", .text = text}))),
        machine_(loader_.program(), {.fuel = 100'000, .depth = 1000, .memory = 8U << 20U}) {}

  Value value(const std::string& name) { return machine_.lookup(loader_.find(file_, name).value()); }
  Outcome main() { return machine_.apply(value("main"), {Value::unit()}); }
  Machine& machine() { return machine_; }

 private:
  Loader loader_;
  LoadedModule file_;
  Machine machine_;
};

std::string result_of(const std::string& text) { return describe(Running(text).main()); }
std::string value_of(const std::string& expression) { return result_of("let main () = " + expression); }

TEST_CASE("limits stop code that would hang or crash") {
  CHECK_THAT(result_of("let rec main () = main ()"), Contains("too many steps"));
  CHECK_THAT(result_of("let rec main () = 1 + main ()"), Contains("too deeply"));
  CHECK_THAT(value_of("String.make (1 lsl 50) 'a'"), Contains("too much memory"));
  CHECK_THAT(value_of("let rec f s = f (s ^ s) in f \"a\""), StartsWith("was stopped"));
  CHECK_THAT(value_of("let rec f l = f (l @ l) in f [1]"), StartsWith("was stopped"));
  CHECK_THAT(result_of("type t = { mutable next : t option }\n"
                       "let main () = let a = { next = None } in a.next <- Some a; a = a"),
             StartsWith("was stopped"));
  CHECK_THAT(result_of("let rec f () = f () let main () = try f () with _ -> 0"), StartsWith("was stopped"));
}

TEST_CASE("a value used at another representation is a misuse") {
  const std::string expression = GENERATE(
      "String.length (Obj.magic 1)", "fst (Obj.magic \"a\")", "1 + Obj.magic [1]",
      "(Obj.magic 1 : int -> int) 2", "List.length (Obj.magic 3)", "(Obj.magic (Some 1) : int ref) := 2",
      "match Obj.magic (-1) with '\\000' .. 'a' -> 1 | _ -> 2", "match Obj.magic 256 with 'a' -> 1 | _ -> 2");
  CHECK_THAT(value_of(expression), StartsWith("misuses"));
}

TEST_CASE("what OCaml leaves open is unsupported") {
  const std::string expression = GENERATE(
      "1 lsl 64", "Sha256.(string \"a\" = string \"a\")", "succ = succ", "\"a\" == \"a\"", "Hashtbl.hash 1",
      "print_string \"a\"", "compare Exit Not_found", "Bytes.get (Bytes.create 1) 0",
      "let b = Bytes.make 1 'a' in ignore (Bytes.unsafe_to_string b); Bytes.set b 0 'b'",
      "let module S = Set.Make (Int) in S.singleton 1 = S.singleton 1",
      "let module S = Set.Make (struct type t = int let compare _ _ = 1 end) in S.(mem 1 (singleton 2))",
      "let module S = Set.Make (Int) in let r = ref 0 in S.exists (fun x -> r := x; true) (S.of_list [1; 2])",
      "let h = Hashtbl.create 1 in Hashtbl.add h 1 (); Hashtbl.add h 2 (); Hashtbl.fold (fun k () _ -> k) h "
      "0",
      "Hashtbl.add (Hashtbl.create 1) (ref 0) ()",
      "Array.sort (fun (a, _) (b, _) -> a - b) [| (1, 2); (1, 3) |]",
      "let q = Queue.create () in Queue.add 1 q; Queue.iter (fun x -> Queue.add x q) q",
      "String.unsafe_get \"\" 0");
  CAPTURE(expression);
  CHECK_THAT(value_of(expression), StartsWith("is outside the supported OCaml"));
}

TEST_CASE("a model of the library is not taken for what OCaml has in its place") {
  const std::string expression = GENERATE(
      "fst (Obj.magic [| 5; 5 |])", "!(Obj.magic [| 5 |]) + 0", "Array.length (Obj.magic (1, [ 2 ]))",
      "List.length (Obj.magic 0L)", "Obj.magic (Bytes.of_string \"a\") = \"a\"",
      "match Obj.magic (Lazy.from_val `A) with `A -> 1 | _ -> 2", "Lazy.from_val 0 == Lazy.from_val 0",
      "Array.make 0 1 == Array.make 0 1", "let module S = Set.Make (Int) in Obj.magic S.empty == 0");
  CAPTURE(expression);
  CHECK_THAT(value_of(expression), StartsWith("is outside the supported OCaml"));
}

TEST_CASE("a fresh string is not the one that it equals") {
  CHECK(value_of("let s = \"a\" in (s == s, s ^ \"\" == s)") == "returns (1, 0)");
}

TEST_CASE("a refused definition spoils only what it defines or could write") {
  const std::string cells = "let a = ref 1 let b = ref 2 let bump () = incr a let peek () = !b\n";
  const auto after = [&](const std::string& item, const std::string& expression) {
    return result_of(cells + item + "\nlet main () = " + expression);
  };
  CHECK(after("let () = print_string \"x\"; bump ()", "!b") == "returns 2");
  CHECK_THAT(after("let () = print_string \"x\"; bump ()", "!a + 0"), Contains("output"));
  CHECK(after("let () = print_string \"x\"; bump ()", "a := 5; !a") == "returns 5");
  CHECK(after("let () = print_int (peek ())", "!b + 0") == "returns 2");
  CHECK_THAT(after("let () = Unix.mystery b", "!b + 0"), Contains("Unix"));
  CHECK_THAT(after("let n = Random.int 3 let m = n + 1", "m * 2"), Contains("randomness"));
  CHECK_THAT(after("let () = while true do bump () done", "!a + 0"), Contains("too costly"));
  CHECK(after("module M = struct let x = Sys.time () let y = 4 end", "M.y") == "returns 4");
  CHECK_THROWS_WITH(Running("let n = read_int ()").value("n"), Contains("input"));
}

TEST_CASE("a cell that a refused definition could keep is spoilt by a later one") {
  const std::string items =
      GENERATE("let alias = print_int 0; r let () = alias := 2",
               "let alias = for _ = 1 to 3_000_000 do () done; r let () = alias := 2",
               "module M = struct let alias = print_int 0; r end let () = M.alias := 2",
               "let set = print_int 0; fun () -> r := 2 let () = r := 1 let () = set ()",
               "let box = ref (ref 0) let () = print_int 0; box := r let () = r := 1 let () = !box := 2",
               "let box = ref r let alias = print_int 0; !box let () = box := ref 0 let () = alias := 2",
               "let box = print_int 0; ref (ref 0) let () = box := r let () = r := 1 let () = !box := 2",
               "let box = ref r let () = let alias = !box in box := ref 0; print_int 0; alias := 2");
  CAPTURE(items);
  CHECK_THAT(result_of("let r = ref 1 " + items + " let main () = !r + 0"),
             StartsWith("is outside the supported OCaml"));
  CHECK(result_of("let r = ref 1 let other = ref 3 " + items + " let main () = r := 4; !r + !other") ==
        "returns 7");
}

TEST_CASE("a refused definition that binds nothing and cannot write keeps no cell") {
  CHECK(result_of("let r = ref 1 let () = print_int !r let () = Lib.notify () let main () = !r + 0") ==
        "returns 1");
}

std::string at_top_level(const std::string& expression) {
  return result_of(
      "let n = ref 0 let next () = incr n; !n let fail () = raise Exit\n"
      "let x = " +
      expression + "\nlet main () = x + 0");
}

TEST_CASE("a definition that depends on the order of operands is refused") {
  const std::string expression = GENERATE(
      "next () - next ()", "!n - next ()", "next () - !n", "(!n + next ()) - !n",
      "(let a = !n in n := a + 1; 0) - !n", "fst (next (), next ())", "(incr n; succ) !n",
      "(incr n; n).contents <- !n; !n", "compare n (ref 0) - next ()",
      "(match n with { contents } -> contents) - next ()", "let a = next () and b = next () in a - b",
      "try fail () + next () with Exit -> !n", "try next () + fail () with Exit -> !n",
      "try raise Not_found + fail () with Exit -> 1 | Not_found -> 2",
      "let a = next () - next () in let module M = struct let b = 1 end in a",
      "(let module M = struct let b = next () end in 0) - !n",
      "(let module M = struct let () = print_int 0; incr n end in 0) - !n");
  CAPTURE(expression);
  CHECK_THAT(at_top_level(expression), Contains("which operand is evaluated first"));
}

TEST_CASE("a definition is not passed over where its exception could be caught") {
  const std::string local = "let module M = struct let () = print_int 0; fail () end in 1";
  const std::string functor = "let module F () = struct let () = print_int 0; fail () end in ";
  CHECK_THAT(at_top_level("try " + local + " with Exit -> 2"), Contains("output"));
  CHECK_THAT(at_top_level(functor + "match let module _ = F () in 1 with k -> k | exception Exit -> 2"),
             Contains("output"));
  CHECK(at_top_level("try fail () with Exit -> " + local) == "returns 1");
}

TEST_CASE("a definition whose operands leave each other alone has its value") {
  CHECK(at_top_level("let a = next () in succ (next ()) - a") == "returns 2");
  CHECK(at_top_level("(ignore (next ()); next ()) + 1") == "returns 3");
  CHECK(at_top_level("incr n; !n + !n") == "returns 2");
  CHECK(at_top_level("let own () = let c = ref 0 in incr c; !c in own () + own ()") == "returns 2");
  CHECK(at_top_level("try Array.iter (fun _ -> incr n; fail ()) [| 1; 2 |]; 0 with Exit -> !n") ==
        "returns 1");
}

TEST_CASE("a top level cannot ask whether two strings are one") {
  CHECK_THAT(at_top_level("let d = Sha256.string \"\" in Bool.to_int Sha256.(to_bin d == to_bin d)"),
             Contains("physical equality"));
}

TEST_CASE("a top level that raises is bad input") {
  CHECK_THROWS_WITH(Running("let x = List.hd []"), Contains("raises Failure \"hd\""));
}

TEST_CASE("a stop names the innermost place in the user's code") {
  Running running("let f l =\n  List.hd l\nlet main () = 1 + f []");
  CHECK(locate(running.main().place).line == 2);
}

TEST_CASE("rewinding undoes writes and hashes") {
  Running running("let n = ref 0 let main () = incr n; ignore (Sha256.string \"a\"); !n");
  const Machine::Checkpoint start = running.machine().checkpoint();
  running.main();
  CHECK(running.main().value == Value::of(2));
  CHECK(running.machine().hashed().size() == 2);
  running.machine().rewind(start);
  CHECK(running.machine().hashed().empty());
  CHECK(running.main().value == Value::of(1));
}

TEST_CASE("a native is applied like any function, and may call back") {
  Running running("let use g = let h = g succ in h 1 + g (fun n -> 10 * n) 2");
  Machine& machine = running.machine();
  const auto twice = [&](std::span<const Value> arguments) {
    return machine.apply(arguments[0], {machine.apply(arguments[0], {arguments[1]}).value});
  };
  CHECK(describe(machine.apply(running.value("use"), {machine.heap().native({2, twice})})) == "returns 203");
}

}  // namespace
}  // namespace authcheck::concrete
