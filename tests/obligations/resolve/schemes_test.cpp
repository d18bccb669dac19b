// The types of `proofs:` and `properties:`.

#include <catch2/catch.hpp>

#include "obligations/resolve/resolve.h"
#include "tests/real_ocaml.h"

namespace authcheck::obligations {
namespace {

SourcePtr on_line(std::uint32_t line, const std::string& ocaml) {
  return std::make_shared<const Source>(Source{"spec.yaml", ocaml, line});
}

SpecText with_scheme(const std::string& library, const std::string& verify) {
  return {.sources = {{test::source("lib.ml", library)}},
          .schemes = {{.name = "s",
                       .commit = on_line(3, "fun items -> String.concat \"\" items"),
                       .claim = on_line(4, "fun items item -> List.mem item items"),
                       .verify = on_line(5, verify)}}};
}

std::string refusal_of(const SpecText& spec) {
  try {
    resolve(spec);
    return "none";
  } catch (const InputError& error) {
    return std::to_string(error.location().line) + ": " + error.what();
  }
}

TEST_CASE("the four types of a scheme are inferred together") {
  const Resolved resolved =
      resolve(with_scheme("let check ~root ~item (p : (bytes * Sha256.t) array) = root = item", "Lib.check"));
  const Scheme& scheme = resolved.schemes.at(0);
  CHECK(scheme.root->kind == Type::Kind::String);
  CHECK(scheme.data->parts.at(0) == scheme.query);
  CHECK(scheme.proof->conversion->module == "Array");
  const Type& item = *scheme.proof->parts.at(0)->parts.at(0);
  CHECK(item.parts.at(0)->parts.at(0) == scheme.query);
  CHECK(item.parts.at(1)->parts.at(0)->width == 32);
}

TEST_CASE("a sealed type ranges over its representation") {
  const std::string body = "struct type t = A of X.t | B of t let check _ = true end";
  const std::string sealed = "sig type t val check : t -> bool end";
  const std::string library = GENERATE_REF(
      "module X = Char module M : " + sealed + " = " + body,
      "module X : sig type t = private char end = Char module M : " + sealed + " = " + body,
      "module F (X : sig type t end) : " + sealed + " = " + body + " module M = F (Char)",
      "module F : functor (X : sig type t end) -> " + sealed + " = functor (X : sig type t end) -> " + body +
          " module Other = F (String) module M = F (Char)",
      "module X = Char module N : " + sealed + " = " + body + " module M : module type of N = N");
  CAPTURE(library);
  const Resolved resolved = resolve(with_scheme(library, "fun _ _ -> Lib.M.check"));
  const Type& proof = *resolved.schemes.at(0).proof;
  CHECK(proof.alternatives.at(0).fields.at(0)->kind == Type::Kind::Char);
  CHECK(proof.alternatives.at(1).fields.at(0) == &proof);
}

TEST_CASE("a scheme of the wrong type is refused at its place") {
  const auto [verify, message] = GENERATE(table<std::string, std::string>({
      {"fun root item -> root = item",
       "5: `verify` is root -> query -> proof -> bool, here string -> string"},
      {"fun root _ _ -> root = 0", "but this has type int ->"},
      {"fun ?(strict = true) _ _ _ -> strict", "but this has type ?strict"},
      {"fun _ _ p -> List.for_all (fun f -> f 0) p", "5: the proof of s has type (int -> bool) list"},
      {"fun _ _ -> Lib.M.check", "the type unit -> bool is a function"},
      {"fun _ _ (_ : (int, int) Hashtbl.t) -> true", "is abstract"},
      {"fun _ _ -> function `A -> true | _ -> false", "is not fully known"},
  }));
  const std::string library =
      "module M : sig type t val check : t -> bool end = struct type t = F of (unit -> bool) let check (F f) "
      "= f () end";
  CHECK_THAT(refusal_of(with_scheme(library, verify)), Catch::Contains(message));
}

TEST_CASE("`rejects_with` takes exceptions only") {
  SpecText spec = with_scheme("exception Bad of int * int type t = Good", "fun _ _ () -> true");
  spec.schemes[0].rejects_with = {on_line(6, "Lib.Bad"), on_line(7, "Not_found")};
  CHECK(refusal_of(spec) == "none");
  spec.schemes[0].rejects_with.push_back(on_line(8, GENERATE("Lib.Good", "Lib.Missing")));
  CHECK_THAT(refusal_of(spec), Catch::StartsWith("8: "));
}

TEST_CASE("a property returns a bool, and its type variables stand for int") {
  const Resolved resolved =
      resolve({.assertions = {{"p", on_line(2, "fun items -> List.rev items = items")}}});
  CHECK(resolved.assertions.at(0).parameters.at(0)->parts.at(0)->kind == Type::Kind::Int);
  CHECK(resolved.assertions.at(0).parameter_names == std::vector<std::string>{"items"});
  CHECK_THAT(refusal_of({.assertions = {{"p", on_line(2, "List.rev")}}}),
             Catch::StartsWith("2: a property is a function that returns a bool"));
}

}  // namespace
}  // namespace authcheck::obligations
