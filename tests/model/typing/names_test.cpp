// What a name means where sources, libraries and preprocessors may each define it.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "model/typing/units.h"
#include "tests/model/typing/main_of.h"

namespace authcheck {
namespace {

using Catch::Contains;

TEST_CASE("a source hides a library's module wherever it is listed") {
  CHECK(main_of({{"a.ml", "let main = Sha256.string 1"}, {"sha256.ml", "let string n = n + 1"}}) == "2");
  const Files::value_type list{"list.ml", "let length l = 10 * List.length l"};
  CHECK(main_of({{"a.ml", "let main = List.length [ 1 ]"}, list}) == "10");
  CHECK(main_of({{"a.ml", "let main = Stdlib.List.length [ 1 ]"}, list}) == "1");
  CHECK(main_of({{"a.ml", "open Stdlib let main = List.length [ 1 ]"}, list}) == "1");
  CHECK(main_of({{"a.ml", "let main = [| 1 |].(0)"}, {"array.ml", "let get _ _ = 7"}}) == "7");
}

TEST_CASE("a module that lies beside the sources hides a library's, though it is not listed") {
  const Build build{.unlisted = {"List", "Sha256"}};
  CHECK_THAT(main_in("let main = List.length []", build), Contains("List.length") && Contains("not listed"));
  CHECK_THAT(main_in("let main = Sha256.string \"\"", build), Contains("Sha256") && Contains("not listed"));
  CHECK(main_in("let main = Stdlib.List.length [ String.length \"\" ]", build) == "1");
  CHECK_THAT(main_in("let main = Util.n"), Contains("Util is neither listed in `sources` nor modelled"));
  CHECK_THAT(main_in("let f = Util.f let g x = f x let main = g 1 2"), Contains("Util is neither listed"));
}

TEST_CASE("opening Stdlib brings back only what it has") {
  CHECK(main_in("module Sha256 = struct let string = 1 end open Stdlib let main = Sha256.string") == "1");
  CHECK(main_in("type bytes = int open Stdlib let main : bytes = 1") == "1");
  CHECK_THAT(main_in("let main = Stdlib.Sha256.string \"\""), Contains("outside the supported OCaml"));
}

void list_uses(const typing::Module& module, const std::string& prefix, std::string& program) {
  for (const typing::Member& member : module.members.all()) {
    const std::string name(member.name);
    if (name.starts_with(typing::kHiddenName)) continue;
    if (member.as<typing::Value>() != nullptr) program += fmt::format("let _ = {}( {} )\n", prefix, name);
    if (member.as<typing::Extension>() != nullptr)
      program += fmt::format("exception {1}_in_{2} = {0}{1}\n", prefix, name, program.size());
    const auto* inner = member.as<const typing::Module*>();
    if (inner == nullptr) continue;
    program += fmt::format("module _ = {}{}\n", prefix, name);
    list_uses(**inner, prefix + name + ".", program);
  }
}

TEST_CASE("each module of the prelude has only names that the real one has") {
  const Release release = test::release_of({});
  Loader loader(nullptr, {.releases = {release, release}});
  std::string program;
  for (const std::string name : {"Stdlib", "Sha256"})
    list_uses(loader.units().module(loader.add_module(test::source("module", name)).unit), name + ".",
              program);
  CHECK_THAT(program, Contains("Stdlib.List.( map )") && Contains("Sha256.( to_bin )"));
  CHECK(test::run_with_ocamlc({test::source("names.ml", program)}).status == 0);
}

TEST_CASE("sources are run as they are listed, but each after those that it needs") {
  const Files::value_type log{"log.ml", "let n = ref 0 let add d = n := (10 * !n) + d"};
  CHECK(main_of({{"b.ml", "let () = D.use; Log.add 1"},
                 {"c.ml", "let () = Log.add 2"},
                 {"a.ml", "let main = !Log.n"},
                 {"d.ml", "let use = Log.add 3"},
                 log}) == "312");
  CHECK_THAT(main_of({{"b.ml", "let () = Format.printf \"%t\" (fun _ -> Log.add 1)"},
                      {"a.ml", "let main = !Log.n + 0"},
                      log}),
             Contains("Format.printf"));
}

TEST_CASE("sources that need each other are an error, unless one only seems to") {
  CHECK(main_of({{"a.ml", "let main = B.n"}, {"b.ml", "let n = A.main"}}) ==
        "b.ml:1:9: the sources need each other: A uses B uses A");
  const Files::value_type user{"a.ml", "let main = B.n"};
  for (const char* text : {"module A = struct let n = 1 end let n = A.n",
                           "let n = 1 let () = Lib.run (let module A = List in A.length)"}) {
    CHECK(main_of({{"b.ml", text}, user}) == "1");
    CHECK(main_of({user, {"b.ml", text}}) == "1");
  }
}

TEST_CASE("a name that a preprocessor may define does not show what it hides") {
  const std::string text = GENERATE(
      "type t = A [@@deriving ord] let main = compare 1 2", "type t = A [@@deriving enum] let main = max 1 2",
      "let equal_u = 1 type t = A and u = B [@@deriving show { with_path = false }, eq] let main = equal_u",
      "type[@deriving ord] t = A let main = compare 1 2",
      "module M = struct type t = A [@@deriving compare] end open M let main = compare 1 2",
      "module M : sig type t [@@deriving ord] end = struct type t = A let compare _ _ = 0 end open M "
      "let main = compare 1 2",
      "let n = 1 type t = A [@@deriving mystery] let main = n",
      "let n = 1 type t = A [@@deriving ord { mystery = true }] let main = n",
      "let n = 1 exception E [@@deriving mystery] let main = n", "let n = 1 let [%mystery] = 2 let main = n",
      "type u = A | B type t = [%import: Lib.t] let main = B");
  CAPTURE(text);
  CHECK_THAT(main_in(text), Contains("outside the supported OCaml"));
}

TEST_CASE("code that uses no derived name is not affected") {
  CHECK(main_in("type u = A [@@deriving ord, show] let f = show_u let main = compare 1 2") == "-1");
  CHECK(main_in("type t = A [@@deriving ord] let main = Stdlib.compare A A") == "0");
  CHECK(main_in("exception E [@@deriving sexp] let main = 1 let%test_unit \"t\" = ignore main") == "1");
  CHECK(main_in(
            "let r = ref 1 let pp_u _ _ = incr r type u = int type t = u [@@deriving show] let main = !r") ==
        "1");
}

TEST_CASE("derived code reaches the functions that it finds by the name of a type") {
  const std::string text =
      GENERATE("type u = int let pp_u _ _ = incr r type t = A of u",
               "module M = struct type t = int let t = 0 let pp _ _ = incr r end type t = A of M.t",
               "type t = A of int [@printer fun _ _ -> incr r]");
  CAPTURE(text);
  CHECK_THAT(main_in("let r = ref 1 " + text + " [@@deriving show] let _ = show (A 1) let main = !r + 0"),
             Contains("outside the supported OCaml"));
}

TEST_CASE("an attribute that is not known counts if the build has a preprocessor") {
  const Build build{.libraries = {test::source("spec", "ppx_mystery")}};
  const std::string text =
      GENERATE("let main = 1 [@@mystery]", "let main = 1 [@mystery]", "[@@@mystery] let main = 1",
               "let n = 1 type t = A [@@mystery] let main = n",
               "module M = struct let n = 1 end [@@mystery] let main = M.n");
  CAPTURE(text);
  CHECK(main_in(text) == "1");
  CHECK_THAT(main_in(text, build), Contains("mystery]"));
  CHECK(main_in("[@@@warning \"-32\"] type t = { n : int [@default 0] } [@@ocaml.boxed] let[@inline] f n = n "
                "module M = struct let g = 1 [@@mystery] end let main = f 1",
                build) == "1");
}

TEST_CASE("an export that an include may hide stays in the module's type") {
  Loader loader;
  const LoadedModule file = loader.add_file(test::source("a.ml", "let n = 1 include Mystery let later = 2"));
  const typing::Members& members = loader.units().module(file.unit).members;
  REQUIRE(members.find(typing::Space::Value, "n") != nullptr);
  CHECK(members.find(typing::Space::Value, "n")->as<typing::Missing>() != nullptr);
  CHECK(loader.find(file, "later").has_value());
}

}  // namespace
}  // namespace authcheck
