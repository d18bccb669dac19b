// Hints with the kernel alone: no search for faults can hide a false proof here.

#include <catch2/catch.hpp>
#include <filesystem>

#include "checker/certificate/certificate.h"
#include "checker/driver/proofs.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using obligations::Property;
using obligations::Side;
using obligations::SpecText;

struct Outcome {
  bool proved = false;
  std::string warnings;
};

Outcome prove(const SpecText& text, const std::shared_ptr<Certificate>& certificate = nullptr,
              const Claim& claim = {Property::Security, Side::Verifier}) {
  Outcome outcome;
  with_large_stack([&] {
    const obligations::Resolved spec = obligations::resolve(text);
    Proofs proofs(spec, {.certificate = certificate}, &text);
    const Attempt attempt =
        spec.components.empty()
            ? proofs.of_standalone(spec.assertions.data(), {Property::Holds})
            : proofs.of_operation(spec.components[0], spec.components[0].operations[0], claim);
    outcome.proved = attempt.proved;
    for (const std::string& warning : attempt.warnings) outcome.warnings += warning + '\n';
  });
  return outcome;
}

SpecText hinted_case(const std::string& name) {
  SpecText text = load_spec("tests/hints/" + name + "/spec.yaml");
  add_hints(text, "tests/hints/" + name + ".ml", {});
  return text;
}

/// `code` has the modules `Verifier` and `Ideal`, each with an `f` of this type.
SpecText component(const std::string& type, const std::string& code, const std::string& hints,
                   const std::string& more = "") {
  const test::Scratch folder;
  folder.write("code.ml", code);
  folder.write("hints.ml", hints);
  return load_spec(folder.write("spec.yaml",
                                "format: 1\nsources: [code.ml]\nhints: hints.ml\ncomponents:\n  c:\n"
                                "    interface: 'val f : " +
                                    type +
                                    "'\n"
                                    "    verifier: Code.Verifier\n    ideal: Code.Ideal\n" +
                                    more));
}

/// The two sides differ on long lists alone.
SpecText wrong(const std::string& hints, const std::string& more = "") {
  return component("int list -> bool", R"(
let limit = ref 0xffff
let rec count = function [] -> 0 | (_ : int) :: rest -> 1 + count rest
let rec turns l = if count l land 0xffff = count l then 0 else 1 + turns l
let no_turns l = turns l = 0 && count l land 0xffff = count l
module Ideal = struct let f (_ : int list) = true end
module Verifier = struct let f l = count l land !limit = count l end)",
                   hints, more);
}

/// Every property of every operation and scheme.
Outcome prove_all(const SpecText& text, const std::shared_ptr<Certificate>& certificate) {
  Outcome outcome{.proved = true};
  const auto note = [&](const Attempt& attempt) {
    outcome.proved = outcome.proved && attempt.proved;
    for (const std::string& warning : attempt.warnings) outcome.warnings += warning + '\n';
  };
  with_large_stack([&] {
    const obligations::Resolved spec = obligations::resolve(text);
    Proofs proofs(spec, {.certificate = certificate}, &text);
    for (const obligations::Component& component : spec.components) {
      const obligations::Operation& only = component.operations.at(0);
      note(proofs.of_operation(component, only, {Property::Security, Side::Verifier}));
      if (only.code.prover)
        note(proofs.of_operation(component, only, {Property::Correctness, Side::Verifier}));
    }
    for (const obligations::Scheme& scheme : spec.schemes) {
      note(proofs.of_standalone(&scheme, {Property::Security}));
      note(proofs.of_standalone(&scheme, {Property::Correctness}));
      if (scheme.conflict) note(proofs.of_standalone(&scheme, {Property::Binding}));
    }
  });
  return outcome;
}

std::vector<std::string> hinted_cases() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator("tests/hints")) {
    if (entry.path().extension() == ".ml") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

/// Whether the property `f` holds, where no hint may fail.
bool holds(const std::string& code, const std::string& hints) {
  const test::Scratch folder;
  folder.write("code.ml", code);
  folder.write("hints.ml", "open Code\n" + hints);
  const Outcome outcome = prove(load_spec(
      folder.write("spec.yaml", "format: 1\nsources: [code.ml]\nhints: hints.ml\nproperties: {f: Code.f}")));
  CHECK(outcome.warnings.empty());
  return outcome.proved;
}

TEST_CASE("short hints prove all of a hard program, and a certificate needs no hints") {
  const std::string name = GENERATE(from_range(hinted_cases()));
  CAPTURE(name);
  SpecText text = hinted_case(name);
  CHECK(std::ranges::count(text.hints[0]->text, '\n') <= 60);
  const auto written = std::make_shared<Certificate>(false);
  const Outcome outcome = prove_all(text, written);
  CHECK(outcome.proved);
  CHECK(outcome.warnings.empty());

  const auto read = std::make_shared<Certificate>(true);
  read->read(written->text());
  text.hints.clear();
  CHECK(prove_all(text, read).proved);
}

TEST_CASE("the library serves lists and arrays of any type") {
  CHECK(holds("let f (l : (int * bool) list) = List.rev_append l [ (0, true) ] = List.rev l @ [ (0, true) ]",
              R"(
let on_ints (l : int list) i x j =
  requires (0 <= i && i < j && j < List.length l);
  let a = Array.of_list l in
  a.(i) <- x; have (a.(i) = x); ensures (a.(j) = List.nth l j)
let all l = proves "holds"; Lemmas.rev_onto l [ (0, true) ])"));
}

TEST_CASE("a lemma in a functor speaks of its argument, and one on bits needs no body") {
  CHECK(holds(
      "let rec mix (n : int) = function [] -> n | k :: l -> mix n l lxor k lxor k\nlet f n l = mix n l = n",
      R"(
module Undo (F : sig val op : int -> int -> int end) = struct let twice a b = ensures (F.op (F.op a b) b = a) end
module Xor = Undo (struct let op = ( lxor ) end)
let same n l = ensures (mix n l = n); decreases (size l); match l with k :: _ -> Xor.twice n k | [] -> ())"));
}

TEST_CASE("the hints of a right program do not prove its wrong twin") {
  SpecText text = hinted_case("style_leaf_list");
  Source twin = *text.sources[0].implementation;
  const std::string mark = R"("\x00" ^ tx)";
  twin.text.replace(twin.text.find(mark), mark.size(), R"("\x01" ^ tx)");
  text.sources[0].implementation = std::make_shared<const Source>(twin);
  const Outcome outcome = prove(text);
  CHECK_FALSE(outcome.proved);
  CHECK_THAT(outcome.warnings,
             Contains("style_leaf_list.ml:11:") && Contains("calls `parts`, which is not proved"));
}

TEST_CASE("a false, circular or looping hint is reported at its line, and proves nothing") {
  const auto [hints, report] = GENERATE(table<std::string, std::string>({
      {"let small l =\n ensures (count l < 1)", ":3:2: the lemma `small` is false where l = ["},
      {"let fits l = ensures (count l land 0xffff = count l)", ":2:14: the lemma `fits` is not proved"},
      {"let rec fits l = ensures (count l land 0xffff = count l); fits l", "has no `decreases`"},
      {"let rec fits l = ensures (count l land 0xffff = count l); decreases (size l);\n fits l",
       ":3:2: the lemma `fits` is not proved: could not show that `decreases` falls"},
      {"let rec fits l n = ensures (count l land 0xffff = count l); decreases n; fits l (n - 1)",
       "`decreases` falls"},
      {"let rec a l = ensures (count l land 0xffff = count l); b l\n"
       "and b l = ensures (count l land 0xffff = count l); a l",
       "it calls a later lemma"},
      {"let rec liar (l : int list) = not (liar l)\n"
       "let absurd l = ensures (liar l <> liar l || count l land 0xffff = count l); axiom \"returns\" (liar "
       "l)",
       "`absurd` is not proved"},
      {"let fits l = ensures (turns l = 0 && count l land 0xffff = count l)", "`fits` is not proved"},
      {"let rec odd (n : int) : bool = not (ends (odd n))\nlet a n = ensures (odd n)", "speaks of itself"},
      {"let any f = ensures (f 0)", "put it in a functor"},
      {"let a (n : int) = ensures (n = n);\n have (n <> 77_777)",
       ":3:2: the lemma `a` is not proved: could not show that this holds"},
      {"let a (l : int list) = ensures (List.hd l = List.hd l)", "`a` is false where l = []"},
      {"let a l = proves \"security\";\n have (count l < 0xffff)", ":3:2: the lemma `a` is not proved"},
      {"let a (_ : int list) = proves \"security\"", "could not show that the verifier's result is related"},
      {"let a l = proves \"security\"; requires (l = [ 1 ])", "has no `requires`"},
      {"let a (n : int) = ensures (spec \"claim\" n)", "the spec has no `claim`"},
      {"let a l = List.iter (fun n -> ensures (n > 0)) l", "in a loop"},
      {"let a (n : int) = ensures (local count \"go\" n)", "finds no function `go`"},
      {"let a (n : int) = ensures (digest \"tree\" n = \"\")", "no type `tree auth`"},
      {"let a (n : int) = ensures (n = n); axiom \"everything\" n", "an axiom is unknown"},
  }));
  CAPTURE(hints);
  const Outcome outcome = prove(wrong("open Code\n" + hints));
  CHECK_FALSE(outcome.proved);
  CHECK_THAT(outcome.warnings, Contains(report));
}

TEST_CASE("a lemma under `lemmas:` that never ends rules nothing out") {
  CHECK_FALSE(prove(wrong("", "    lemmas: [Code.no_turns]\n")).proved);
}

TEST_CASE("a file of hints cannot change what the sources mean") {
  const std::string hints =
      GENERATE("let () = Code.limit := -1", "module Code = struct module Verifier = Code.Ideal end",
               "let ( land ) a _ = a\nlet fits l = ensures (Code.count l land 0xffff = Code.count l)",
               "let () = Code.limit := -1\nlet fits l = ensures (Code.Verifier.f l)");
  CAPTURE(hints);
  CHECK_FALSE(prove(wrong(hints)).proved);
}

TEST_CASE("what a hint hashes is not really hashed") {
  const std::string code = R"(
let sha s = Sha256.to_hex (Sha256.string s)
let known = "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"
module Ideal = struct let f s = s = "a" end
module Verifier = struct let f s = sha s = known end)";
  CHECK(prove(component("string -> bool", code + "\nlet hashed = sha \"a\"", "")).proved);
  CHECK_FALSE(prove(component("string -> bool", code, "let hashed = Code.sha \"a\"")).proved);
  const Outcome outcome = prove(
      component("string -> bool", code, "let a s = ensures (Code.sha s <> Code.sha \"a\" || s = \"a\")"));
  CHECK_THAT(outcome.warnings, Contains("`a` is not proved"));
}

TEST_CASE("hints that are not OCaml are an error at their line") {
  const std::string hints = GENERATE("\nlet a = 1 + \"\"", "\nlet a = )", "\nlet a n = ensures n; n + 1");
  try {
    prove(wrong(hints));
    FAIL("no error");
  } catch (const InputError& error) {
    CHECK(error.location().line == 2);
    CHECK_THAT(error.location().path, Catch::EndsWith("hints.ml"));
  }
  CHECK_THROWS_AS(prove(wrong("let () = failwith \"no\"")), InputError);
}

TEST_CASE("a hint gives a measure that the search does not find") {
  const std::string code = R"(
module Verifier : sig val f : int -> bool end = struct
  let rec walk a b = if a + 2 * b >= 100 then true else if a > b then walk (a - 3) (b + 2) else walk (a + 3) (b - 1)
  let f n = n < 0 || n > 50 || walk n 0
end
module Ideal = struct let f (_ : int) = true end)";
  const Claim safety{Property::Safety, Side::Verifier};
  CHECK_FALSE(prove(component("int -> bool", code, ""), nullptr, safety).proved);
  const Outcome outcome = prove(component("int -> bool", code, R"(
let walk a b : bool = local Code.Verifier.f "walk" a b
let rec stops a b =
  requires (-3 <= a && a <= 200 && -1 <= b && b <= 200 && a + 2 * b >= 0); decreases (200 - a - 2 * b);
  ensures (ends (walk a b) && walk a b = true);
  if a + 2 * b < 100 then if a > b then stops (a - 3) (b + 2) else stops (a + 3) (b - 1))"),
                                nullptr, safety);
  CHECK(outcome.warnings.empty());
  CHECK(outcome.proved);
}

TEST_CASE("a hint names a loop, with the cell that it captures") {
  const Outcome outcome = prove(component("int -> int", R"(
module Verifier = struct
  let f n = if n < 0 || n > 1000 then 0 else (let sum = ref 0 in for _ = 1 to n do sum := !sum + 3 done; !sum)
end
module Ideal = struct let f n = if n < 0 || n > 1000 then 0 else 3 * n end)",
                                          R"(
let after n sum i = let cell = ref sum in (local Code.Verifier.f "for" cell n i : unit); !cell
let adds n sum i =
  requires (1 <= i && i <= n && n <= 1000 && 0 <= sum && sum <= 3 * i); decreases (n - i);
  ensures (after n sum i = sum + (3 * (n - i + 1))))"));
  CHECK(outcome.warnings.empty());
  CHECK(outcome.proved);
}

TEST_CASE("lemmas serve a property, and a component through `lemmas:`") {
  const std::string code = R"(
let rec onto acc = function [] -> acc | (x : int) :: rest -> onto (x :: acc) rest
let twice l = onto [] (onto [] l) = l
module Verifier = struct let f l = onto [] (onto [] l) end
module Ideal = struct let f (l : int list) = l end
let rec double = function [] -> [] | (x : int) :: rest -> x :: x :: double rest
let is_even l = List.length (double l) = 2 * List.length l)";
  const test::Scratch folder;
  folder.write("code.ml", code);
  folder.write(
      "hints.ml",
      "open Code\nlet back a b l = ensures (onto b (onto a l) = onto (l @ b) a); decreases (size l)");
  const Outcome outcome = prove(load_spec(folder.write(
      "spec.yaml", "format: 1\nsources: [code.ml]\nhints: hints.ml\nproperties: {twice: Code.twice}")));
  CHECK(outcome.warnings.empty());
  CHECK(outcome.proved);
  CHECK(prove(component("int list -> int list", code, "", "    lemmas: [Code.is_even]\n")).warnings.empty());
}

TEST_CASE("a hint serves a backend") {
  std::string code = prelude::plain_backend()->text;
  const std::string before = "(hash item)";
  code.replace(code.rfind(before), before.size(), "(hash (walk (String.length item land 31) 0 item))");
  const test::Scratch folder;
  folder.write("slow.ml", R"(
let rec walk a b (s : string) =
  if a + 2 * b >= 100 then s else if a > b then walk (a - 3) (b + 2) s else walk (a + 3) (b - 1) s
)" + code);
  SpecText text =
      load_spec(folder.write("spec.yaml",
                             "format: 1\nsources: [slow.ml]\n"
                             "backend: {prover: Slow.Prover, verifier: Slow.Verifier, ideal: Slow.Ideal}"));
  const auto is_proved = [&](const std::shared_ptr<Certificate>& certificate) {
    std::vector<MemberAttempt> all;
    with_large_stack([&] {
      const obligations::Resolved spec = obligations::resolve(text);
      all = Proofs(spec, {.certificate = certificate}, &text).of_backend();
    });
    return !all.empty() &&
           std::ranges::all_of(all, [](const MemberAttempt& one) { return one.attempt.proved; });
  };
  CHECK_FALSE(is_proved(nullptr));
  add_hints(text, folder.write("hints.ml", R"(open Slow
let rec stops a b s =
  requires (-3 <= a && a <= 200 && -1 <= b && b <= 200 && a + 2 * b >= 0); decreases (200 - a - 2 * b);
  ensures (ends (walk a b s) && walk a b s = s);
  if a + 2 * b < 100 then if a > b then stops (a - 3) (b + 2) s else stops (a + 3) (b - 1) s)"),
            {});
  const auto written = std::make_shared<Certificate>(false);
  CHECK(is_proved(written));
  const auto read = std::make_shared<Certificate>(true);
  read->read(written->text());
  CHECK(is_proved(read));
}

}  // namespace
}  // namespace authcheck::checker
