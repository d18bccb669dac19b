#include "obligations/resolve/resolve.h"

#include <catch2/catch.hpp>

#include "tests/real_ocaml.h"

namespace authcheck::obligations {
namespace {

using Catch::Contains;
using test::source;

SourcePtr text(const std::string& ocaml) { return source("spec.yaml", ocaml); }

std::string error_of(const SpecText& spec) {
  try {
    resolve(spec);
    return "none";
  } catch (const InputError& error) {
    return to_string(error.location()) + ": " + error.what();
  }
}

/// One module serves as all three sides.
SpecText with_component(const std::string& interface, const std::string& side) {
  return {.sources = {{source("side.ml", side)}},
          .components = {{"c", text(interface), {text("Side"), text("Side"), text("Side")}}}};
}

SpecText with_verifier(const std::string& changes) {
  SpecText spec{.backend = {{text("Plain.Prover"), text("Changed"), text("Ideal")}}};
  for (const char* name : {"kit", "wire", "plain", "ideal"}) {
    spec.sources.push_back({test::read_source(std::string("authentikit/") + name + ".ml")});
  }
  spec.sources.push_back({source("changed.ml", "include Plain.Verifier\n" + changes)});
  return spec;
}

TEST_CASE("an interface becomes a graph with one node for each type") {
  const Resolved resolved = resolve(with_component(
      "type tree = Leaf of string | Empty | Node of { left : tree auth; right : tree auth }\n"
      "type step = [ `L | `R ]\n"
      "val get : [ `R | `L ] list -> tree auth -> (step * int) option m\nval leaf : string -> tree auth",
      "let get path root = assert false let leaf _ = assert false"));
  CHECK(resolved.backend.builtin);
  const Operation& get = resolved.components.at(0).operations.at(0);
  CHECK(get.monadic);
  CHECK(get.parameter_names == std::vector<std::string>{"path", "root"});
  CHECK(get.parameters[0]->parts[0] == get.result->parts[0]->parts[0]);
  CHECK(get.parameters[0]->parts[0]->name == "step");
  const Type* tree = get.parameters[1]->parts[0];
  CHECK(tree->alternatives.at(1).tag == 0);
  CHECK(tree->alternatives.at(2).tag == 1);
  CHECK(tree->alternatives[2].fields == std::vector{get.parameters[1], get.parameters[1]});
  const Operation& leaf = resolved.components[0].operations.at(1);
  CHECK_FALSE(leaf.monadic);
  CHECK(leaf.result == get.parameters[1]);
}

TEST_CASE("an interface holds first-order, immutable data") {
  const auto [interface, cause] = GENERATE(table<std::string, std::string>({
      {"val f : int ref -> int", "is mutable"},
      {"type t = A of { mutable n : int } val f : t -> int", "is mutable"},
      {"val f : (int -> int) -> int", "is a function"},
      {"val f : int m -> int", "is a computation"},
      {"val f : 'a -> int", "has a variable"},
      {"val f : Mystery.t -> int", "outside the supported OCaml"},
      {"val f : float -> int", "abstract"},
      {"val f : Sha256.t -> int", "Sha256.t"},
      {"type 'a t = A of 'a list t val f : int t -> int", "unfolds without end"},
      {"val f : tre -> int", "spec.yaml:1:9: unbound type tre"},
      {"type t = int", "no `val`"},
      {"val g : int", "has no value g"},
  }));
  CHECK_THAT(error_of(with_component(interface, "let f _ = 0")), Contains(cause));
}

TEST_CASE("a side lays out its types as the interface does") {
  const std::string interface = "type t = A of int | B of t auth * string val f : t -> bool m";
  CHECK(error_of(with_component(interface, "type t = A of int | B of string * string let f (_ : t) = 0")) ==
        "none");
  CHECK(error_of(with_component(
            interface, "include (struct type t = int let f = succ end : sig type t val f : t -> t end)")) ==
        "none");
  CHECK_THAT(error_of(with_component(interface, "type t = B of t * string | A of int let f _ = 0")),
             Contains("side.ml:1:6") && Contains("in the same order"));
  CHECK_THAT(error_of(with_component(interface, "type u = A of int | B of (u * string) let f (_ : u) = 0")),
             Contains("in the same order"));
  CHECK_THAT(error_of(with_component(interface, "type t = A of string | B of t * string let f _ = 0")),
             Contains("it has string where the interface has int"));
  CHECK_THAT(error_of(with_component("val f : a:int -> b:int -> int", "let f ~b ~a = a - b")),
             Contains("does not fit"));
  CHECK_THAT(error_of(with_component("val f : [ `A | `B ] -> int", "let f `A = 1")),
             Contains("does not fit"));
}

TEST_CASE("digests, conditions and lemmas are resolved and typed") {
  SpecText spec = with_component("type t = int * string val f : t auth -> int -> int m",
                                 "let f _ _ = 0 let digest (_, s) = s let small _ n = n < 9 "
                                 "let law n step = n + 0 = n || match step with `L -> true");
  ComponentText& written = spec.components[0];
  written.digests = {{text("t"), text("Side.digest")}};
  written.preconditions = {{text("f"), text("Side.small")}};
  written.lemmas = {text("Side.law")};
  const Resolved resolved = resolve(spec);
  const Component& component = resolved.components[0];
  CHECK(component.digests.contains(component.operations[0].parameters[0]->parts[0]));
  CHECK(component.operations[0].precondition.has_value());
  CHECK(component.lemmas.at(0).parameter_names == std::vector<std::string>{"n", "step"});
  CHECK(component.lemmas[0].parameters.at(1)->alternatives.size() == 1);

  written.lemmas = {text("Side.small")};
  CHECK_THAT(error_of(spec), Contains("without type variables"));
  written.provable_when = {{text("f"), text("Side.f")}};
  CHECK_THAT(error_of(spec), Contains("it has int where the interface has bool"));
  written.preconditions = {{text("g"), text("Side.small")}};
  CHECK_THAT(error_of(spec), Contains("no operation g"));
  written.digests = {{text("t"), text("Sied.digest")}};
  CHECK_THAT(error_of(spec), Contains("not in the sources"));
}

TEST_CASE("a backend's value that is missing or of the wrong type is named") {
  CHECK(error_of(with_verifier("")) == "none");
  CHECK_THAT(error_of(with_verifier("module Authenticatable = struct end")),
             Contains("has no value Authenticatable.string"));
  CHECK_THAT(error_of(with_verifier("let run c proof = ignore (c proof)")),
             Contains("changed.ml:2:5") && Contains("the value run"));
  CHECK_THAT(error_of(with_verifier("let run c proof = c proof")), Contains("the value run"));
  CHECK_THAT(error_of(with_verifier("let return a proof = (proof, a)")), Contains("the value return"));
  CHECK_THAT(error_of(with_verifier("let return (n : int) = return n")), Contains("the value return"));
  CHECK_THAT(error_of(with_verifier("let bind f c = bind c f")), Contains("the value bind"));
  CHECK_THAT(error_of(with_verifier("let unauth digest = unauth Authenticatable.int digest")),
             Contains("the value unauth"));
  SpecText spec = with_verifier("");
  spec.backend->ideal = text("Idael");
  CHECK_THAT(error_of(spec), Contains("the module Idael is not in the sources"));
}

TEST_CASE("each member of a backend is a combinator of all sides, or is listed apart") {
  const auto with = [](const Sides<std::string>& members) {
    SpecText spec = with_verifier("");
    constexpr Sides<const char*> kBases{"Plain.Prover", "Plain.Verifier", "Ideal"};
    for (const Side side : kSides) {
      (*spec.backend)[side] =
          text(std::string("struct include ") + kBases[side] +
               " module Authenticatable = struct open Authenticatable type nonrec 'a evi = 'a evi let auth = "
               "auth let pair = pair let sum = sum let string = string let int = int " +
               members[side] + " end end");
    }
    return spec;
  };
  const auto combinator = [](const std::string& head, const std::string& value) -> Sides<std::string> {
    return {"let " + head + " " + value + " = \"\"",
            "let " + head + " = { write = (fun " + value + " -> \"\"); read = (fun _ -> None) }"};
  };
  Sides<std::string> flag = combinator("bool", "(_ : bool)");
  Sides<std::string> letter = combinator("char", "(_ : char)");
  Sides<std::string> triple{
      "let triple a b c (x, y, z) = a x ^ b y ^ c z ^ \"\"",
      "let triple a b c = { write = (fun (x, y, z) -> a.write x ^ b.write y ^ c.write z); "
      "read = (fun _ -> None) }"};
  for (const Sides<std::string>& members : {flag, letter, triple}) {
    CAPTURE(members.verifier);
    CHECK_THAT(error_of(with(members)), Contains("the backend's ideal") && Contains("has no value"));
    CHECK_THAT(error_of(with({"", members.verifier})), Contains("the backend's prover"));
  }
  CHECK_THAT(error_of(with({flag.prover})),
             Contains("has no value Authenticatable.bool, though another side"));
  CHECK_THAT(error_of(with({triple.prover})), Contains("has no value Authenticatable.triple"));
  CHECK_THAT(
      error_of(with(
          {"", "",
           "include Mystery let auth = () let string = () let int = () let sum _ _ = () let pair = sum"})),
      Contains("not known what it offers"));

  triple.ideal = "let triple () () () = ()";
  CHECK(resolve(with(triple)).backend.kits.prover.arities.at("triple") == 3);
  letter.ideal = "let char = ()";
  CHECK(resolve(with(letter)).backend.kits.verifier.lawless.contains("Authenticatable.char"));
  // Two combinators for one type could write it in two ways.
  const Sides<std::string> twin{"let again = pair", "let again = pair", "let again = pair"};
  CHECK(resolve(with(twin)).backend.kits.verifier.lawless.contains("Authenticatable.again"));

  const Resolved helpers = resolve(
      with({"let frame s = s ^ \"\" let join = String.concat \"\"", "let frame = string let bool = 0"}));
  CHECK(helpers.backend.kits.prover.evidence.size() == 5);
  CHECK(helpers.backend.kits.prover.further.contains("Authenticatable.join"));
  CHECK(helpers.backend.kits.verifier.further.contains("Authenticatable.bool"));
  CHECK(helpers.backend.kits.verifier.further.contains("next"));
}

}  // namespace
}  // namespace authcheck::obligations
