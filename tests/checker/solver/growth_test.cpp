// Which functions a proof may call on arguments of its own.

#include <catch2/catch.hpp>

#include "checker/solver/z3_oracle.h"
#include "model/base/stack.h"
#include "model/eval/symbolic/run.h"
#include "model/loader.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using namespace symbolic;

/// Of `f n s l`, for any integer, string and list.
Growth growth_of(const std::string& body) {
  Growth growth{};
  with_large_stack([&] {
    Loader loader;
    const LoadedModule file = loader.add_file(test::source("growth.ml", R"(
      let rec copies n = if n <= 0 then [] else 0 :: copies (n - 1)
      let rec stutter = function [] -> [] | x :: r -> x :: x :: stutter r
      let rec f (n : int) (s : string) (l : int list) = )" + body));
    concrete::Machine machine(loader.program());
    Z3Oracle oracle;
    Engine engine(oracle);
    Terms& terms = engine.terms;
    const Term code = engine.import(machine, machine.lookup(loader.find(file, "f").value()));
    for_each_path(engine, {}, [&](Path& path) {
      Shapes& shapes = engine.shapes;
      const Term call = terms.tuple({code, path.fresh(shapes.integers()), path.fresh(shapes.strings()),
                                     path.fresh(shapes.list_of(terms, shapes.integers()))});
      growth = engine.summaries.growth(path, terms.tuple({call, terms.tuple({})}));
      return true;
    });
  });
  return growth;
}

TEST_CASE("a function that only walks builds nothing") {
  const std::string body = GENERATE("match l with [] -> n | x :: r -> f x s r",
                                    "match l with _ :: r when n > 0 -> f (n - 1) s r | _ -> Some l",
                                    "if n <= 0 then s else f (n - 1) (Sha256.to_bin (Sha256.string s)) l");
  CAPTURE(body);
  CHECK(growth_of(body) == Growth::None);
}

TEST_CASE("a function that adds something for each element is modest") {
  const std::string body = GENERATE("match l with [] -> [] | x :: r -> x :: x :: f n s r",
                                    "match l with [] -> s | _ :: r -> f n (s ^ \"x\") r",
                                    "match l with [] -> \"\" | _ :: r -> s ^ f n s r",
                                    "match l with [] -> [] | _ :: r -> stutter r @ f n s r");
  CAPTURE(body);
  CHECK(growth_of(body) == Growth::Modest);
}

TEST_CASE("a function that builds by an integer, or doubles, is wild") {
  const std::string body = GENERATE(
      "if n <= 0 then [] else 0 :: f (n - 1) s l", "if n <= 0 then s else f (n - 1) (s ^ \"x\") l",
      "match l with [] -> List.length (copies n) | _ :: r -> f n s r",
      "match l with _ :: r -> f n s r | [] -> if n < 0 || n > 1 lsl 56 then s else String.make n 'a'",
      "match l with [] -> s | _ :: r -> f n (s ^ s) r",
      "match l with [] -> s | _ :: r -> let half = f n s r in half ^ half",
      "match l with [] -> s | _ :: r -> f 0 s r ^ f 1 s r",
      "match l with [] -> [ 0 ] | _ :: r -> stutter (f n s r)",
      "match l with [] -> s ^ \"x\" | _ :: r -> f n (f n s r) r",
      "match l with [] -> s ^ s | _ :: r -> f n (f n s r) []");
  CAPTURE(body);
  CHECK(growth_of(body) == Growth::Wild);
}

}  // namespace
}  // namespace authcheck::checker
