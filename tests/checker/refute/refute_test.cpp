// The search on the subjects in `faults/`, and its repro files under real OCaml.
//
// In each, `(*<*) faulty (*> mended *)` marks the fault. The first line of the spec names the property it
// breaks.

#include "checker/refute/refute.h"

#include <catch2/catch.hpp>
#include <filesystem>
#include <set>

#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "obligations/resolve/resolve.h"
#include "tests/real_ocaml.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using obligations::Property;
using obligations::SpecText;

constexpr std::string_view kFolder = "tests/checker/refute/faults/";

std::set<Property> all_properties() {
  return {Property::Safety, Property::Security, Property::Correctness, Property::Binding, Property::Holds};
}

SpecText faulty(const std::string& name) { return load_spec(std::string(kFolder) + name + ".yaml"); }

SpecText mended(SpecText spec) {
  Source file = *spec.sources.back().implementation;
  for (std::size_t begin = 0; (begin = file.text.find("(*<*)")) != std::string::npos;) {
    const std::size_t middle = file.text.find("(*>", begin);
    file.text.replace(file.text.find("*)", middle), 2, ")");
    file.text.replace(begin, middle + 3 - begin, "(");
  }
  spec.sources.back().implementation = std::make_shared<const Source>(file);
  return spec;
}

Target first_subject(const obligations::Resolved& resolved) {
  if (!resolved.schemes.empty()) return resolved.schemes.data();
  if (!resolved.assertions.empty()) return resolved.assertions.data();
  return TargetOperation{resolved.components.data(), resolved.components.at(0).operations.data()};
}

Search search(const SpecText& spec, const std::set<Property>& properties, Effort effort) {
  Search found;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    found = refute(resolved.program, resolved.backend, first_subject(resolved), properties, effort);
  });
  return found;
}

Counterexample fault_of(const SpecText& spec, Property property) {
  const Search found = search(spec, {property}, Effort::Deep);
  REQUIRE(found.counterexamples.size() == 1);
  return found.counterexamples[0];
}

TEST_CASE("a max_length to which no honest run keeps gets a warning") {
  const auto warnings = [](std::int64_t max_length) {
    const test::Scratch folder;
    folder.write("m.ml", R"(let digest s = Sha256.to_bin (Sha256.string (String.make 200 'p' ^ s))
                            let get _ = 0)");
    SpecText spec = load_spec(folder.write("spec.yaml", R"(format: 1
sources: [m.ml]
components: {c: {interface: 'val get : string auth -> int', ideal: M, prover: M, verifier: M, digests: {string: M.digest}}})"));
    spec.max_length = max_length;
    return search(spec, all_properties(), Effort::Quick).warnings;
  };
  CHECK(warnings(199) == std::vector<std::string>{
                             "no honest run that was tried keeps to `max_length`, so this may say nothing"});
  CHECK(warnings(255).empty());
}

int status_of(const SpecText& spec, const std::string& repro) {
  std::vector<SourcePtr> files;
  for (const auto& file : spec.sources) files.push_back(file.implementation);
  files.push_back(test::source("repro.ml", repro));
  return test::run_with_ocamlc(files).status;
}

/// One operation `f`, whose sides are the modules of `code`.
SpecText inline_spec(const std::string& interface, const std::string& code) {
  const auto text = [](const std::string& ocaml) { return test::source("spec.yaml", ocaml); };
  obligations::ComponentText component{.name = "c", .interface = text(interface)};
  component.modules = {text("Code.Prover"), text("Code.Verifier"), text("Code.Ideal")};
  return {.sources = {{test::source("code.ml", code)}}, .components = {component}};
}

std::string sides(const std::string& prover, const std::string& verifier, const std::string& ideal) {
  return "module Prover = struct " + prover + " end\nmodule Verifier = struct " + verifier +
         " end\nmodule Ideal = struct " + ideal + " end\n";
}

TEST_CASE("each fault is found, by a repro that fails until it is mended") {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(kFolder)) {
    if (entry.path().extension() == ".yaml") names.insert(entry.path().stem());
  }
  const std::string name = GENERATE_COPY(from_range(names));
  CAPTURE(name);
  const std::string heading = test::read_source(std::string(kFolder) + name + ".yaml")->text;
  const auto properties = all_properties();
  const auto broken = std::ranges::find_if(properties, [&](Property property) {
    return heading.starts_with("# Breaks " + std::string(obligations::name(property)));
  });
  REQUIRE(broken != properties.end());

  const SpecText spec = faulty(name);
  const Counterexample fault = fault_of(spec, *broken);
  CHECK(status_of(spec, fault.repro) == 1);
  CHECK(status_of(mended(spec), fault.repro) == 0);
  CHECK(search(mended(spec), properties, Effort::Quick).counterexamples.empty());
}

TEST_CASE("a counterexample is small, and says what each side answered") {
  const Counterexample fault = fault_of(faulty("varint"), Property::Correctness);
  CHECK(fault.earlier_runs.empty());
  CHECK(fault.run.followed_by.empty());
  CHECK(to_ocaml(fault.run.arguments.at(0).value) == "[]");
  CHECK(fault.run.arguments.at(1).value.parts.at(0).parts.at(0).text.size() == 128);
  CHECK(fault.run.answers.at(1).kind == Answer::Kind::Rejected);
  CHECK(fault.location.path.ends_with("varint.ml"));
}

TEST_CASE("a fault in a second run shows the first") {
  const Counterexample fault = fault_of(faulty("staged_root"), Property::Security);
  CHECK((fault.earlier_runs.size() == 1 || !fault.run.followed_by.empty()));
  CHECK_THAT(fault.notes.at(0), Catch::Contains("applied to its first argument once"));
}

TEST_CASE("a leaf that holds a digest is explained") {
  const Counterexample fault = fault_of(faulty("leaf_as_node"), Property::Security);
  CHECK_THAT(fault.notes.at(0), Catch::Contains("is the digest of"));
}

TEST_CASE("the search is the same each time") {
  const SpecText spec = faulty("trie_prefix");
  CHECK(fault_of(spec, Property::Security).repro == fault_of(spec, Property::Security).repro);
}

TEST_CASE("a short search asks for a leaf by its number, the size of its tree and its item") {
  const std::string tree = "type tree = [ `left of string | `right of tree auth * tree auth ] ";
  SpecText spec = inline_spec(
      tree + "val f : int -> int -> string -> tree auth -> unit m",
      sides("type 'a auth = 'a * string " + tree + "let f _ _ _ (_ : tree auth) () = ([], ())",
            "type 'a auth = string " + tree + "let f (_ : int) (_ : int) (_ : string) (_ : string) _ = None",
            "type 'a auth = 'a " + tree + R"(
              let f _ _ _ (_ : tree) () = ()
              let rec items : tree -> _ = function `left item -> [ item ] | `right (l, r) -> items l @ items r
              let late index size item t =
                let all = items t in
                size >= 8 && size = List.length all && index = size - 2 && List.nth all index = item)"));
  spec.components[0].provable_when = {
      {test::source("spec.yaml", "f"), test::source("spec.yaml", "Code.Ideal.late")}};
  CHECK(search(spec, {Property::Correctness}, Effort::Brief).counterexamples.size() == 1);
}

TEST_CASE("a short search asks for every leaf of a tree that meets the precondition") {
  const std::string tree = "type tree = [ `left of string | `right of tree auth * tree auth ] ";
  SpecText spec = inline_spec(
      tree + "val f : int -> tree auth -> bool m",
      sides("type 'a auth = 'a * string " + tree + R"(
              let rec size ((t, _) : tree auth) = match t with `left _ -> 1 | `right (l, r) -> size l + size r
              let f index t () = ([], (index * size t * 7919) mod 1009 <> 42 * 7919 mod 1009))",
            "type 'a auth = string " + tree + "let f (_ : int) (_ : string) rest = Some (rest, true)",
            "type 'a auth = 'a " + tree + R"(
              let f (_ : int) (_ : tree) () = true
              let rec size : tree -> _ = function `left _ -> 1 | `right (l, r) -> size l + size r
              let within index t = 0 <= index && index < size t)"));
  spec.components[0].preconditions = {
      {test::source("spec.yaml", "f"), test::source("spec.yaml", "Code.Ideal.within")}};
  CHECK(search(spec, {Property::Correctness}, Effort::Brief).counterexamples.size() == 1);
}

TEST_CASE("a side that never ends is not refuted") {
  const Search found =
      search(inline_spec("val f : int -> int m",
                         sides("let f n () = ([], n)", "let rec f n proof = f n proof", "let f n () = n")),
             all_properties(), Effort::Quick);
  CHECK(found.counterexamples.empty());
  CHECK_THAT(found.extent, Catch::Contains("cut short"));
}

TEST_CASE("conditions excuse what they are meant to, and no more") {
  SpecText spec =
      inline_spec("val f : int -> int m",
                  sides("let f n () = ([], n)",
                        "let f n proof = if n = 77 then None else Some (proof, 100 / (n - 5) * 0 + n)",
                        "let f n () = n  let usual n = n <> 77 && n <> 5"));
  const auto broken = [&] {
    std::set<Property> properties;
    for (const auto& fault : search(spec, all_properties(), Effort::Quick).counterexamples)
      properties.insert(fault.property);
    return properties;
  };
  const obligations::Assignment usual{test::source("spec.yaml", "f"),
                                      test::source("spec.yaml", "Code.Ideal.usual")};
  CHECK(broken() == std::set{Property::Safety, Property::Correctness});
  spec.components[0].provable_when = {usual};
  CHECK(broken() == std::set{Property::Safety});
  spec.components[0].preconditions = {usual};
  CHECK(broken().empty());
}

TEST_CASE("a scheme's counterexample says what each function gave") {
  const Counterexample fault = fault_of(faulty("open_end"), Property::Security);
  std::vector<std::string> answers;
  for (const Answer& answer : fault.run.answers) answers.push_back(answer.function + " " + answer.value.text);
  CHECK(answers == std::vector<std::string>{"commit ", "claim false", "verify true"});
  CHECK(fault.run.arguments.at(0).value.parts.size() == 2);
}

TEST_CASE("a scheme is charged only with what its spec asks") {
  SpecText spec{.sources = {{test::source("code.ml", R"(
    exception Bad of int
    let made = ref false
    let commit (d : bytes) = made := true; let n = Bytes.length d in Bytes.fill d 0 n 'x'; 100 / n
    let claim d q = Bytes.length d > 0 && q = 100 / Bytes.length d
    let prove d q = assert (claim d q); Bytes.length d
    let verify root q n = if n < 0 then raise (Bad n) else !made || q = root)")}}};
  const auto text = [](const char* ocaml) { return test::source("spec.yaml", ocaml); };
  obligations::SchemeText& scheme = spec.schemes.emplace_back(obligations::SchemeText{
      "s", text("Code.commit"), text("Code.claim"), text("Code.prove"), text("Code.verify")});
  const auto summaries = [&] {
    std::vector<std::string> all;
    for (const auto& fault : search(spec, all_properties(), Effort::Quick).counterexamples)
      all.push_back(fault.summary);
    return all;
  };
  scheme.rejects_with = {text("Code.Bad")};
  CHECK(summaries() == std::vector<std::string>{"`commit` raises an exception"});
  scheme.precondition = text("fun d -> Bytes.length d > 0");
  CHECK(summaries().empty());
  scheme.rejects_with = {text("Not_found")};
  CHECK(summaries() == std::vector<std::string>{"`verify` raises an exception"});
}

TEST_CASE("a type with no finite value leaves nothing to try") {
  const auto text = [](const char* ocaml) { return test::source("spec.yaml", ocaml); };
  const SpecText spec{
      .sources = {{test::source("code.ml", "type endless = More of endless")}},
      .schemes = {
          {.name = "s", .verify = text("fun () () (Code.More _) -> true"), .conflict = text("( = )")}}};
  CHECK_THAT(search(spec, all_properties(), Effort::Quick).extent, Catch::StartsWith("0 inputs"));
}

TEST_CASE("a repro keeps the user's strings and names as text, and compiles against sealed sides") {
  const std::string types =
      "type t = { shape : char option; check : [ `Replay | `Int of bool ] } and u = Some | List of t * unit ";
  const std::string seal = ": sig " + types + "val f : string -> u -> int end = struct " + types;
  const std::string code =
      "module Prover " + seal + "let f _ _ = 0 end\nmodule Ideal = Prover\nmodule Verifier " + seal +
      R"(let f s u = if s = "\"*) |}\n\255" && u <> Some then 1 else 0 end module List = struct end)";
  const SpecText spec = inline_spec(types + "val f : string -> u -> int", code);
  const Counterexample fault = fault_of(spec, Property::Security);
  CHECK(fault.run.arguments.at(0).value.text == "\"*) |}\n\xff");
  CHECK_FALSE(fault.run.proof.has_value());
  CHECK(status_of(spec, fault.repro) == 1);
}

TEST_CASE("the prover's result must carry the right digest") {
  const SpecText spec = inline_spec(
      "val f : string -> string auth",
      "let hash s = Sha256.to_bin (Sha256.string s)\n" +
          sides("let f s = (s, hash s)", R"(let f s = hash ("s" ^ s))", "let f (s : string) = s"));
  const Search found = search(spec, all_properties(), Effort::Quick);
  REQUIRE(found.counterexamples.size() == 1);
  CHECK(found.counterexamples[0].property == Property::Correctness);
  CHECK(found.counterexamples[0].side == obligations::Side::Prover);
  CHECK(status_of(spec, found.counterexamples[0].repro) == 1);
}

TEST_CASE("a typed proof that decides how deep the stack grows gets a warning") {
  const test::Scratch folder;
  folder.write("a.ml", R"(type path = Here | Under of path * int
let rec down = function [] -> 0 | n :: rest -> n + down rest
let rec nest = function Here -> 0 | Under (path, n) -> n + nest path
let up = List.fold_left ( + ) 0)");
  const auto warnings = [&](const std::string& name) {
    const std::string proofs = "{s: {conflict: (<>), verify: fun r q p -> A." + name + " p = r && q = r}}";
    const auto spec = folder.write("spec.yaml", "{format: 1, sources: a.ml, proofs: " + proofs + "}");
    return search(load_spec(spec), all_properties(), Effort::Quick).warnings;
  };
  CHECK_THAT(warnings("down").at(0), Catch::Contains("a.ml:2:"));
  CHECK_THAT(warnings("nest").at(0), Catch::Contains("a.ml:3:"));
  CHECK(warnings("up").empty());
}

}  // namespace
}  // namespace authcheck::checker
