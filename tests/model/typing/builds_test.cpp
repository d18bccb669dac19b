// What the build's flags and libraries do to a name, and the programs that would slip past a careless
// reading.
#include <catch2/catch.hpp>

#include "tests/model/typing/main_of.h"

namespace authcheck {
namespace {

using Catch::Contains;

const std::string kRefused = "outside the supported OCaml";

Build opening(const std::vector<std::string>& paths) {
  Build build = with_library("lwt");
  for (const std::string& path : paths) build.opens.push_back(test::source("spec", path));
  return build;
}

TEST_CASE("an opened module hides names in the sources after it") {
  const Files::value_type prelude{"prelude.ml",
                                  "let ( + ) = ( * ) module Inner = struct let ( + ) = ( - ) end"};
  const Files::value_type sum{"a.ml", "let main = 2 + 5"};
  CHECK(main_of({prelude, sum}, opening({"Prelude"})) == "10");
  CHECK(main_of({sum, prelude}, opening({"Prelude"})) == "7");
  CHECK(main_of({prelude, sum}, opening({"Prelude", "Prelude.Inner"})) == "-3");
  CHECK(main_of({prelude, sum}, opening({"Prelude.Inner", "Prelude"})) == "10");
  // An earlier source needs B, which is still compiled after the opened module.
  CHECK(main_of({{"a.ml", "let main = B.n"}, prelude, {"b.ml", "let n = 2 + 5"}}, opening({"Prelude"})) ==
        "10");
}

TEST_CASE("a module is not opened in what it needs, but is in what needs it") {
  const Build build = opening({"Prelude"});
  CHECK(main_of({{"prelude.ml", "let ( + ) = ( * ) let n = B.n"},
                 {"b.ml", "let n = 2 + 5"},
                 {"a.ml", "let main = n + 2"}},
                build) == "14");
  CHECK(main_of({{"a.ml", "let main = n + 2"}, {"prelude.ml", "let ( + ) = ( * ) let n = 5"}}, build) ==
        "10");
}

TEST_CASE("the spec's texts see the opened modules") {
  Loader loader(nullptr, opening({"Prelude"}));
  loader.add_files({{test::source("prelude.ml", "let succ n = n")}});
  const core::Symbol value = loader.add_value(test::source("spec", "succ 1"));
  CHECK(concrete::show(concrete::Machine(loader.program()).lookup(value)) == "1");
}

TEST_CASE("an opened module of unknown names is reported at the `open`") {
  CHECK_THAT(main_in("let main = succ 1", opening({"Mystery"})),
             Contains("spec:1:1") && Contains("Mystery is neither"));
  CHECK_THAT(main_in("open Mystery\n\nlet main = succ 1"), Contains("a.ml:1:6"));
}

TEST_CASE("an opened library hides its own names, and no others") {
  const Build lwt = with_library("lwt.unix");
  CHECK(main_in("open Lwt open Infix open Lwt.Syntax open Lwt_result.Infix let f p = p >>= return let main = "
                "succ 1",
                lwt) == "2");
  CHECK(main_in("let main = succ 1", opening({"Lwt.Infix"})) == "2");
  const std::string text =
      GENERATE("let ( >>= ) = ( + ) open Lwt.Infix let main = 1 >>= 2",
               "let ( let* ) x f = f x open Lwt.Syntax let main = let* n = 1 in n",
               "let ignore_result = 1 open Lwt let main = ignore_result",
               "type t = Sleep open Lwt let main = Sleep", "let map = 1 open Lwt_result let main = map",
               "type t = { retc : int } open Effect.Deep let main = fun r -> r.retc");
  CAPTURE(text);
  CHECK_THAT(main_in(text + " let main = (Obj.magic main : _ -> int) 1", lwt), Contains(kRefused));
}

TEST_CASE("a library's module is not known unless `libraries` names it") {
  CHECK_THAT(main_in("open Lwt.Infix let main = succ 1"), Contains("nor is lwt in `libraries`"));
  CHECK_THAT(main_in("let main = Z.one"), Contains("nor is zarith in `libraries`"));
  CHECK(main_of({{"a.ml", "let main = Z.one"}, {"z.ml", "let one = 7"}}, with_library("zarith")) == "7");
}

TEST_CASE("an opened library may keep a callback") {
  const std::string call =
      GENERATE("open Lwt let () = register_pause_notifier (fun _ -> incr r)",
               "open Lwt.Infix let start p = p >|= fun () -> incr r let _ = start (Lwt.pause ())",
               "let () = Lwt.Infix.(ignore (assert false >|= fun () -> incr r))");
  CAPTURE(call);
  CHECK_THAT(main_in("let r = ref 1 " + call + " let () = r := 1 let main = r", with_library("lwt")),
             Contains("callback"));
}

TEST_CASE("a module that is opened in doubt changes nothing until its members are used") {
  const Files::value_type state{"state.ml", "let r = ref 1 let bump () = incr r"};
  const auto main_after = [&](const std::string& text, const std::string& main) {
    return main_of({state, {"b.ml", text}, {"a.ml", main}});
  };
  for (const std::string doubt : {"open Mystery ", "open StdLabels "}) {
    CAPTURE(doubt);
    CHECK(main_after(doubt + "open State module S = State include State", "let main = !State.r + 0") == "1");
    for (const char* use : {"open State let () = bump ()", "module S = State let () = S.bump ()",
                            "include State let () = bump ()"})
      CHECK_THAT(main_after(doubt + use, "let main = !State.r + 0"), Contains(kRefused));
    for (const char* use : {"open State let () = at_exit bump", "module S = State let () = at_exit S.bump"})
      CHECK_THAT(main_after(doubt + use, "let () = State.r := 1 let main = State.r"), Contains("callback"));
  }
}

TEST_CASE("a signature hides the names that it has and that have no model") {
  CHECK_THAT(main_in("let find_last_opt = 1 module F (M : Map.S) = struct open M let n = find_last_opt end "
                     "module N = F (Map.Make (Int)) let main = N.n"),
             !Catch::Equals("1"));
  CHECK_THAT(main_in("module M : sig include module type of struct include Mystery end end = Mystery "
                     "let n = 1 open M let main = n"),
             Contains("Mystery"));
  CHECK_THAT(main_in("module type S = sig include module type of struct include Mystery end end let n = 1 "
                     "module F (M : S) = struct open M let main = n end include F (struct end)"),
             Contains("Mystery"));
}

TEST_CASE("a constructor is not chosen where text without a meaning may have fixed its type") {
  CHECK_THAT(main_in("type t = A | B type u = B | A "
                     "let first x = (if false then Mystery.takes_t x); compare x A let main = first B"),
             Contains(kRefused));
}

TEST_CASE("an error that may rest on text without a meaning counts where the source is used") {
  const Files::value_type odd{"b.ml", "let f = Mystery.f let n = 1 let g : unknown_type = 1"};
  CHECK(main_of({odd, {"a.ml", "let main = 1"}}) == "1");
  CHECK_THAT(main_of({odd, {"a.ml", "let main = B.n"}}), Contains("b.ml:1:37: unbound type unknown_type"));
  CHECK(main_in("let f = Mystery.f type t = unknown_type let main = 1") ==
        "a.ml:1:28: unbound type unknown_type");
  CHECK_THAT(main_of({{"b.ml", odd.second + " let () = C.r := 2"},
                      {"c.ml", "let r = ref 1"},
                      {"a.ml", "let main = !C.r + 0"}}),
             Contains(kRefused));
}

TEST_CASE("a source that a preprocessor may rewrite may write to what it names") {
  CHECK_THAT(main_of({{"c.ml", "let r = ref 1"},
                      {"b.ml", "[@@@mystery] let () = C.r := 2"},
                      {"a.ml", "let main = !C.r + 0"}},
                     with_library("ppx_mystery")),
             Contains(kRefused));
}

TEST_CASE("valid code that nothing reaches is no error") {
  const std::string text =
      GENERATE("type 'a source = ([> `Read ] as 'a) list",
               "module M : sig val f : [ `A ] -> [> `A ] end = struct let f x = (x : [ `A ] :> [> `A ]) end",
               "module M : sig type +'a t end = struct type +'a t = Int : int t | Any : 'a t end",
               "module M : sig exception E end = struct exception E type t = E end",
               "module M : Map.S with type key = int = Map.Make (Int) let f = M.find_last_opt",
               "module F (X : sig type t end) (Y : sig val v : X.t end) = Y module M = F (Mystery) (struct "
               "let v = 1 end)",
               "type t = Mystery.t let f = function #t -> 1",
               "type 'a t = 'a node lazy_t and 'a node = Nil let empty : 'a t = Lazy.from_val Nil",
               "open Unix let size status = status.st_size");
  CAPTURE(text);
  CHECK(main_in(text + " let main = 1") == "1");
}

TEST_CASE("the errors of all the sources are given together") {
  CHECK(main_of({{"a.ml", "let main = B.n + x"}, {"b.ml", "let n = 1 + y"}, {"c.ml", "let n = z"}}) ==
        "b.ml:1:13: unbound value y\nc.ml:1:9: unbound value z");
  CHECK_THAT(main_of({{"a.ml", "let = 1"}, {"b.ml", "let n"}}), Contains("a.ml:1:5") && Contains("b.ml:1:6"));
}

TEST_CASE("the syntax of OCaml 5.3 is read, and an effect handler has no meaning") {
  CHECK(main_in("module type F = () -> sig val f : 'a. 'a -> 'a end module type G = (X : F) -> F "
                "type _ t = Both : 'a 'b. 'a * 'b -> ('a * 'b) t "
                "module Été = struct let clé ~où = où end let effect x = x "
                "let main = match Été.clé ~où:1 with effect -> effect") == "1");
  for (const std::string handler :
       {"match 1 with n -> n | effect E, k -> 2", "try 1 with effect (E _), _ -> 2"})
    CHECK_THAT(main_in("let main = " + handler), Contains("an effect handler"));
  CHECK_THAT(main_in("module É = struct let r = ref 1 end let () = Mystery.set É.r let main = !É.r + 0"),
             Contains(kRefused));
  // OCaml 5.3 takes the first two for one name, and the last for a single comment.
  CHECK_THAT(main_in("let clé = 1 let cle\u0301 = 2 let main = clé"), Contains("0xcc"));
  CHECK_THAT(main_in("let main = 1 (* {é| *) let main = 2 (* |é} *)"), Contains("delimiter"));
}

}  // namespace
}  // namespace authcheck
