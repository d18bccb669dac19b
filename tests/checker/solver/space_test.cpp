// Which calls a proof may make up.

#include <catch2/catch.hpp>

#include "checker/solver/z3_oracle.h"
#include "model/base/stack.h"
#include "model/eval/symbolic/run.h"
#include "model/loader.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using namespace symbolic;

constexpr const char* kHelpers = R"(
  type tree = Leaf | Node of tree * int
  let rec copies n = if n <= 0 then [] else 0 :: copies (n - 1)
  let rec wait n (s : string) = if n <= 0 then String.length s else wait (n - 1) s
  let rec repeat n s = if n <= 0 then "" else s ^ repeat (n - 1) s
  let four s = s ^ s ^ s ^ s
  let hash s = Sha256.to_bin (Sha256.string s)
)";

/// Whether `ghost` is shown to fit, once `real` has run. Both call `f n s l`, which has this body, and they
/// may use an arbitrary integer `n`, string `s`, and lists `l` and `m`.
bool fits(const std::string& body, const std::string& ghost = "f n s l", const std::string& real = "()") {
  int yes = 0;
  int no = 0;
  with_large_stack([&] {
    Loader loader;
    const std::string parameters = " (n : int) (s : string) (l : int list) ";
    const LoadedModule file = loader.add_file(
        test::source("space.ml", kHelpers + ("let rec f" + parameters + "= " + body) +
                                     ("\nlet real" + parameters + "(m : int list) = " + real) +
                                     ("\nlet ghost" + parameters + "(m : int list) = " + ghost)));
    concrete::Machine machine(loader.program());
    Z3Oracle oracle;
    Engine engine(oracle);
    const auto find = [&](const char* name) {
      return engine.import(machine, machine.lookup(loader.find(file, name).value()));
    };
    const Shape* lists = engine.shapes.list_of(engine.terms, engine.shapes.integers());
    for_each_path(engine, {}, [&](Path& path) {
      const TermList values{path.fresh(engine.shapes.integers()), path.fresh(engine.shapes.strings()),
                            path.fresh(lists), path.fresh(lists)};
      Run run(engine, path);
      run.apply(find("real"), values);
      run.on_call = [&](Term argument) {
        ++(engine.space.fits(path, argument) ? yes : no);
        throw Impossible{};
      };
      run.apply(find("ghost"), values);
      return true;
    });
  });
  REQUIRE(yes + no > 0);
  return no == 0;
}

bool is_decoder(const std::string& last_case) {
  bool answer = false;
  with_large_stack([&] {
    Loader loader;
    const LoadedModule file = loader.add_file(test::source("space.ml", R"(
      let decode s = match int_of_string_opt s with
        | Some 1 -> "a" | Some 3 -> "b" | Some 5 -> "c" | Some 7 -> "d" | Some 9 -> "e" | Some 11 -> "f"
        | _ -> )" + last_case));
    concrete::Machine machine(loader.program());
    Z3Oracle oracle;
    Engine engine(oracle);
    engine.decoders.enabled = true;
    answer = engine.decoders.has(engine.import(machine, machine.lookup(loader.find(file, "decode").value())));
  });
  return answer;
}

TEST_CASE("a decoder fits wherever its text does") {
  CHECK(is_decoder("s"));
  CHECK_FALSE(is_decoder("s ^ s"));
}

TEST_CASE("a call fits if it builds nothing large") {
  const std::string body =
      GENERATE("match l with [] -> n | x :: r -> f x s r",
               "match l with _ :: r when n > 0 -> f (n - 1) s r | _ -> Some l",
               "if n <= 0 then s else f (n - 1) (hash (s ^ s)) l",
               "if n <= 0 then s else f (n - 1) (hash (String.concat \"\" [ \"tag\"; s ])) l",
               "if n <= 0 then s else f (n - 1) (repeat 3 (hash s)) l",
               "if n > 0 && n < 1 lsl 56 then f (n - 1) (String.make n 'a') l else s");
  CAPTURE(body);
  CHECK(fits(body));
}

TEST_CASE("a call need not fit if it builds by an integer, or more than it is given") {
  const std::string body = GENERATE(
      "if n <= 0 then [] else 0 :: f (n - 1) s l", "if n <= 0 then s else f (n - 1) (s ^ \"x\") l",
      "if n <= 0 then [ 0 ] else Obj.magic (0, f (n - 1) s l)",
      "if n <= 0 then Leaf else Node (f (n - 1) s l, n)", "match l with [] -> \"\" | _ :: r -> s ^ f n s r",
      "match l with [] -> [] | x :: r -> x :: x :: f n s r", "match l with [] -> s | _ :: r -> f n (s ^ s) r",
      "match l with [] -> s ^ s | _ :: r -> f n s r", "match l with [] -> [ s ^ s ] | _ :: r -> f n s r",
      "match l with [] -> List.length (copies n) | _ :: r -> f n s r",
      "match l with [] -> wait n (s ^ s) | _ :: r -> f n s r",
      "match l with [] -> String.length (repeat 2 s) | _ :: r -> f n s r",
      "match l with [] -> String.length (four (four (four s))) > n | _ :: r -> f n s r",
      "match l with [] -> n > 1 lsl 58 && List.length (copies n) > 1 lsl 57 | _ :: r -> f n s r");
  CAPTURE(body);
  CHECK_FALSE(fits(body));
}

TEST_CASE("the argument of a call must be within the bound too") {
  const std::string body = "match l with [] -> String.length s | _ :: r -> f n s r";
  CHECK_FALSE(fits(body, "f n (s ^ s) l"));
  CHECK_FALSE(fits(body, "f n s (l @ m)"));
  CHECK(fits(body, "f n (s ^ \"x\") l", "f n (s ^ \"yz\") m"));
  CHECK_FALSE(fits(body, "f n (s ^ \"yz\") l", "f n (s ^ \"x\") m"));
}

TEST_CASE("a call fits if it moves data, and all of that is within the bound") {
  const std::string moves = "match l with [] -> s | _ :: r -> f n (s ^ \"x\") r";
  CHECK(fits(moves, "f n \"\" l"));
  CHECK_FALSE(fits(moves, "f n s l"));
  CHECK_FALSE(fits("match l with [] -> s | _ :: r -> f n (s ^ \"xx\") r", "f n \"\" l"));
}

TEST_CASE("a call fits if one with a longer accumulator does, and it takes the same way") {
  const auto without_accumulator = [](const std::string& body) {
    return fits(body, "f n \"\" l", "f n s l");
  };
  CHECK(without_accumulator("if n <= 0 then s else f (n - 1) (\"xx\" ^ s) l"));
  CHECK(without_accumulator("if n <= 0 then \"x\" ^ s else \"(\" ^ f (n - 1) (f (n - 1) s l) l"));
  CHECK_FALSE(without_accumulator("if n <= 0 || s = \"stop\" then s else f (n - 1) (\"xx\" ^ s) l"));
  CHECK_FALSE(
      without_accumulator("if n <= 0 then s else f (n - 1) (if s = \"\" then repeat n \"x\" else s) l"));
  CHECK_FALSE(fits("if n <= 0 then s else f (n - 1) (\"xx\" ^ s) l", "f n s l", "f n \"\" l"));
}

TEST_CASE("a call on a piece of a list fits if that on the whole does, and goes over all of it") {
  const std::string writes = "match l with [] -> \".\" | _ :: r -> s ^ f n s r";
  CHECK(fits(writes, "f n s l", "f n s (l @ m)"));
  CHECK(fits(writes, "f n s m", "f n s (l @ m)"));
  CHECK_FALSE(fits(writes, "f n s (l @ m)", "f n s l"));
  CHECK_FALSE(
      fits("match l with [] -> repeat n s | 0 :: _ -> \"\" | _ :: r -> f n s r", "f n s l", "f n s (l @ m)"));
  CHECK_FALSE(fits("match l with [] | 0 :: _ -> \".\" | _ :: r -> s ^ f n s r", "f n s m", "f n s (l @ m)"));
}

}  // namespace
}  // namespace authcheck::checker
