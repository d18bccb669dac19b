// `[@@deriving eq, ord]`, with ppx_deriving as the oracle.
#include <catch2/catch.hpp>

#include "tests/model/typing/main_of.h"

namespace authcheck {
namespace {

using Catch::Contains;

TEST_CASE("derived comparisons give what ppx_deriving's give, by the same calls") {
  const SourcePtr program = test::read_source("tests/model/typing/derived.ml");
  const test::Execution real =
      test::run_with_ocamlc({program, test::source("show.ml", "let () = print_string Derived.main")},
                            {"ocamlfind ocamlc -package ppx_deriving.std -linkpkg"});
  Loader loader(nullptr, with_library("ppx_deriving.std"));
  const core::Symbol main = loader.find(loader.add_file(program), "main").value();
  CHECK(concrete::Machine(loader.program()).lookup(main).string() == real.output);
}

TEST_CASE("a derived comparison has no meaning where the deriver could write other code") {
  const std::string type = GENERATE(
      "t = A of (int [@compare fun _ _ -> 0]) [@@deriving ord]",
      "t = A of (int [@deriving.ord.compare fun _ _ -> 0]) [@@deriving ord]",
      "t = A of (int [@ord.nobuiltin]) [@@deriving ord]", "t = A of int [@deriving ord]",
      "t = A of int [@@deriving ord { optional = true }]", "t = A of int [@@deriving ord, compare]",
      "t = A of int [@@deriving eq] and u = B [@@deriving ord]", "nonrec t = A of int [@@deriving ord]",
      "t = A of int | B of float [@@deriving ord]", "t = A of int | B of Stdlib.String.t [@@deriving ord]");
  CAPTURE(type);
  CHECK_THAT(main_in("let compare_float _ _ = 0 let compare_int _ _ = 0 type " + type +
                         " let main = compare (A 1) (A 2)",
                     with_library("ppx_deriving.ord")),
             Contains("outside the supported OCaml"));
}

TEST_CASE("nothing is derived unless the build runs the deriver") {
  const std::string text = "type t = A of int | B [@@deriving ord] let main = compare (A 0) B";
  CHECK(main_in(text, with_library("ppx_deriving.ord")) == "-1");
  CHECK_THAT(main_in(text, with_library("ppx_deriving.runtime")), Contains("[@@deriving]"));
  CHECK_THAT(main_in(text), Contains("[@@deriving]"));
}

}  // namespace
}  // namespace authcheck
