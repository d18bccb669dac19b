// What the front end refuses, and what it keeps usable beside that.
#include "model/loader.h"

#include <catch2/catch.hpp>

#include "model/base/stack.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/real_ocaml.h"

namespace authcheck {
namespace {

using Catch::Contains;

/// The value of `main`, or the error on the way to it.
std::string run(const std::string& program, const std::string& interface = "") {
  std::string result;
  with_large_stack([&] {
    try {
      Loader loader;
      const LoadedModule module = loader.add_file(
          test::source("a.ml", program), interface.empty() ? nullptr : test::source("a.mli", interface));
      concrete::Machine machine(loader.program());
      result = concrete::show(machine.lookup(loader.find(module, "main").value()));
    } catch (const InputError& error) {
      result = to_string(error.location()) + ": " + error.what();
    }
  });
  return result;
}

TEST_CASE("a type error has its place and its cause") {
  CHECK(run("let main =\n  1 + \"a\"") == "a.ml:2:7: this expression has type string, but int is expected");
  CHECK(run("let main = quux") == "a.ml:1:12: unbound value quux");
  CHECK_THAT(run("let digest = 1 let main = digets"), Contains("did you mean `digest`?"));
  CHECK_THAT(run("module M = struct module Inner = struct end end open M.Iner"),
             Contains("did you mean `Inner`?"));
  CHECK_THAT(run("let main = 1", "val main : string"), Contains("main has type int, but string is expected"));
  CHECK_THAT(run("let r = ref [] let main = 1"), Contains("cannot be generalized"));
  CHECK_THAT(
      run("let r = ref None module F (X : sig type t val x : t end) = struct let () = r := Some X.x end"),
      Contains("is expected"));
  CHECK_THAT(run("type int += A"), Contains("not extensible"));
  CHECK_THAT(run("type t = t list"), Contains("cyclic"));
  CHECK_THAT(run("type a = b and b = a"), Contains("cyclic"));
  CHECK_THAT(run("type a = A | B type b = a = B | A"), Contains("differs"));
  CHECK_THAT(run("let main = Internal.format_char 'a'"), Contains("Internal"));
}

TEST_CASE("a cast puts nothing where OCaml unboxes floats") {
  CHECK_THAT(run("let a : float array = [| Obj.magic 1 |] let main : int = Obj.magic a.(0)"),
             Contains("an array of floats"));
  CHECK_THAT(run("let make x = Array.make 1 (Obj.magic x) let main : int = Obj.magic ((make 1).(0) : float)"),
             Contains("an array of floats"));
  CHECK_THAT(run("type t = { x : float } let main : int = Obj.magic { x = Obj.magic 1 }.x"),
             Contains("a record of floats"));
  CHECK(run("let a : int array = [| Obj.magic 7 |] let unused : float array = [||] let main = a.(0)") == "7");
}

TEST_CASE("a comparison whose type rests on unsupported text is refused only beside a cast") {
  const std::string same = "let same a b = if false then Log.char a; a = b ";
  const std::string cast = "let n : int = Obj.magic 1 ";
  CHECK(run(same + "let main = if same 1 1 then 7 else 8") == "7");
  CHECK_THAT(run(same + cast + "let main = same n n"), Contains("at a type that is not known"));
  CHECK(run(cast + "let same a b = if false then Log.char n; a = b let main = if same n n then 7 else 8") ==
        "7");
}

TEST_CASE("what is not supported is an error only when it is reached") {
  const auto [definition, what] = GENERATE(table<std::string, std::string>({
      {"let x = Unix.getpid ()", "Unix.getpid"},
      {"let x = List.no_such_function 1", "List.no_such_function"},
      {"let x = (object method m = 1 end)#m", "method call"},
      {"class c = object end let x = new c", "object"},
      {"type _ t = I : int -> int t let get : type a. a t -> a = fun (I n) -> n let x = get (I 1)", "GADT"},
      {"module type S = sig val n : int end let x = let (module M : S) = (module struct let n = 1 end) in "
       "M.n",
       "first-class module"},
      {"module rec A : sig val n : int end = struct let n = 1 end let x = A.n", "A.n"},
      {"module H = Lib.Make (Int) let x = H.size", "H.size"},
      {"let rec x = 1 :: x", "cyclic"},
      {"let x = 1.5", "floating-point"},
      {"let x = Printf.sprintf \"%o\" 1", "%o"},
      {"external f : int -> int = \"f\" let x = f 1", "external"},
      {"type t = U of int [@@unboxed] let x = U 1", "unboxed"},
  }));
  INFO(definition);
  CHECK(run(definition + "\nlet main = 7") == "7");
  CHECK_THAT(run(definition + "\nlet main = x"), Contains("a.ml:1:") && Contains(what));
}

TEST_CASE("a name that an opened library may hide is not taken for an earlier one") {
  CHECK_THAT(run("let n = 1 open Mystery let main = n"), Contains("may come from the module Mystery"));
  CHECK_THAT(run("let getpid = 1 open Unix let main = getpid"), Contains("getpid"));
  CHECK_THAT(run("let seeded_hash = 1 module S = struct include String end let main = S.(seeded_hash)"),
             Contains("seeded_hash"));
  CHECK_THAT(run("module M = struct let n = 1 include Mystery end let main = M.n"), Contains("M.n"));
  CHECK(run("let n = 1 open Unix open Printf let main = n") == "1");
  CHECK(run("open Mystery let n = 1 let main = n") == "1");
}

TEST_CASE("state that refused code mentions is spoilt") {
  CHECK_THAT(run("let r = ref 0 let () = ignore (object initializer r := 1 end) let main = !r + 1"),
             Contains("object"));
  CHECK_THAT(
      run("module M = struct let r = ref 0 end let () = Lib.call (fun () -> incr M.r) let main = !M.r + 1"),
      Contains("Lib.call"));
  CHECK_THAT(run("let r = ref 0 module M = Lib.Run (struct let f () = incr r end) let main = !r + 1"),
             Contains("Lib"));
  CHECK_THAT(run("let r = ref 0 let f () = Lib.call r let () = f () let main = !r + 1"),
             Contains("Lib.call"));
  CHECK(run("let r = ref 0 let () = Lib.call 1 let main = !r + 1") == "1");
}

TEST_CASE("state behind a member or a notation that refused code uses is spoilt") {
  const std::string items = GENERATE(
      "module M = struct let f = set include Mystery end let () = M.f ()",
      "module M : sig module I : Lib.S end = struct module I = struct let f = set end end let () = M.I.f ()",
      "module F (X : sig module I : Lib.S end) = struct let () = X.I.f () end "
      "module N = F (struct module I = struct let f = set end end)",
      "let ( .%() ) () = set let _ = object val v = ().%(()) end",
      "let ( .%{;..}<- ) () _ = set let _ = object val v = ().%{1; 2} <- () end",
      "let ( ~- ) = set let x = () let _ = object val v = - x end",
      "let ( !! ) = set let _ = object val v = ()::!!()::[] end",
      "let f _ g = g () let _ = object val v = f 'a'set end",
      "module Array = struct let get () = set end let _ = object val v = ().(()) end",
      "module String = struct let get () = set end let _ = object val v = ().[()] end");
  CAPTURE(items);
  const std::string program = "let r = ref 0 let other = ref 2 let set () = r := 1 " + items;
  CHECK_THAT(run(program + " let main = !r + 1"), Contains("outside the supported OCaml"));
  CHECK(run(program + " let main = !other + 1") == "3");
}

TEST_CASE("state that a source with a refused interface reaches is spoilt") {
  Loader loader;
  loader.add_file(test::source("a.ml", "let r = ref 0"), nullptr);
  loader.add_file(test::source("b.ml", "let set () = A.r := 1 class c = object end"),
                  test::source("b.mli", "val set : unit -> unit class c : object end"));
  const LoadedModule last =
      loader.add_file(test::source("c.ml", "let () = B.set () let main = !A.r + 1"), nullptr);
  concrete::Machine machine(loader.program());
  CHECK_THROWS_WITH(machine.lookup(loader.find(last, "main").value()),
                    Contains("outside the supported OCaml"));
}

TEST_CASE("a top level that writes to an immutable value is not passed over") {
  const std::string program = GENERATE(
      "let b = Bytes.make 1 'a' let main = Bytes.unsafe_to_string b let () = Bytes.set b 0 'b'",
      "let main = String.make 1 'a' let () = try Bytes.set (Bytes.unsafe_of_string main) 0 'b' with _ -> ()",
      "let main = Some 1 let () = Obj.set_field (Obj.repr main) 0 (Obj.repr 2)");
  CHECK_THAT(run(program), Contains("outside the supported OCaml: writing to"));
}

TEST_CASE("a value of another type does not fall to the wildcard") {
  CHECK_THAT(run("let main = match Obj.magic 5 with None -> 1 | _ -> 2"), Contains("another type"));
  CHECK_THAT(run("let main = match (Obj.magic `C : [ `A | `B of int ]) with `A -> 1 | _ -> 2"),
             Contains("another type"));
  CHECK(run("let main = match Obj.magic `C with `A -> 1 | _ -> 2") == "2");
}

TEST_CASE("types that explode are refused") {
  std::string program = "let f0 x = (x, x)\n";
  for (int i = 1; i < 30; ++i)
    program += "let f" + std::to_string(i) + " x = f" + std::to_string(i - 1) + " (f" +
               std::to_string(i - 1) + " x)\n";
  CHECK_THAT(run(program), Contains("too large"));
}

TEST_CASE("work that grows faster than the text is refused, or done once") {
  std::string tags = "let f = function ";
  for (int i = 0; i < 5000; ++i) tags += "| `A" + std::to_string(i) + " -> 1";
  CHECK_THAT(run(tags), Contains("too large"));
  std::string opens;
  for (int i = 0; i < 20000; ++i) opens += "open List ";
  CHECK_THAT(run(opens), Contains("too many"));
  std::string fields;
  std::string copies;
  for (int i = 0; i < 2000; ++i) {
    fields += "a" + std::to_string(i) + " : int; ";
    copies += "let f r = { r with a0 = 1 } ";
  }
  CHECK_THAT(run("type t = { " + fields + "} " + copies), Contains("too many"));
  std::string doubling = "module M = struct let main = 1 end";
  for (int i = 0; i < 60; ++i)
    doubling = "open struct " + doubling + " end module M = struct module A = M module B = M end";
  CHECK(run(doubling + " let main = 7") == "7");
}

TEST_CASE("lowering keeps the meaning that ocamlc gives") {
  const SourcePtr program = test::read_source("tests/model/typing/meaning.ml");
  const test::Execution real = test::run_with_ocamlc(
      {program, test::source("main.ml", "let () = Printf.printf \"%S\" (Meaning.main ())")});
  REQUIRE(real.status == 0);
  Loader loader;
  const LoadedModule module = loader.add_file(program);
  concrete::Machine machine(loader.program());
  const concrete::Outcome outcome =
      machine.apply(machine.lookup(loader.find(module, "main").value()), {concrete::Value::unit()});
  REQUIRE(outcome.returned());
  CHECK("\"" + std::string(outcome.value.string()) + "\"" == real.output);
}

}  // namespace
}  // namespace authcheck
