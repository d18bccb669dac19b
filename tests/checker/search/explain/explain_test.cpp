// What the kernel's side says beside a verdict: lemmas, open cases, and assumptions that say too much.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/search/explain/printer.h"
#include "model/base/sha256.h"
#include "tests/checker/search/kernel_alone.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

/// Each verdict, and all that is said with it.
std::string said_of(const std::filesystem::path& spec) {
  std::string text;
  for (const Finding& finding : test::check_by_kernel(spec)) {
    text += fmt::format("{}: {}\n", name(finding.property), name(finding.verdict));
    for (const OpenGoal& goal : finding.open) {
      text += fmt::format("open at line {}: {}\n{}\nneeded: {}\n{}\n", goal.location.line, goal.claim,
                          fmt::join(goal.facts, "\n"), goal.needed, goal.advice);
    }
    text += fmt::format("{}\n{}\n", fmt::join(finding.warnings, "\n"), fmt::join(finding.explanation, "\n"));
  }
  return text;
}

std::string said_of(const std::string& source, const std::string& subjects) {
  const test::Scratch folder;
  folder.write("m.ml", "let hash s = Sha256.to_bin (Sha256.string s)\n" + source);
  return said_of(folder.write("spec.yaml", "format: 1\nsources: [m.ml]\n" + subjects));
}

std::string said_of_property(const std::string& source) { return said_of(source, "properties: {p: M.p}"); }

/// A scheme for one string.
std::string said_of_scheme(const std::string& source, const std::string& keys = "") {
  return said_of(
      "let commit = hash let claim d q = String.equal d q let verify r q () = hash q = r let prove _ _ = "
      "()\n" +
          source,
      "proofs: {s: {commit: M.commit, claim: M.claim, verify: M.verify, " + keys + "}}");
}

/// An operation with no prover, which gives the string under a digest.
std::string said_of_operation(const std::string& source, const std::string& keys = "") {
  return said_of("let digest = hash let accepts s root = digest s = root\n" + source + R"(
         module I = struct let get (_ : int list) (s : string) () = s end
         module V = struct
           let get (_ : int list) root = function s :: rest when accepts s root -> Some (rest, s) | _ -> None
         end)",
                 "components: {c: {interface: 'val get : int list -> string auth -> string m', ideal: M.I, "
                 "verifier: M.V, "
                 "digests: {string: M.digest}, " +
                     keys + "}}");
}

TEST_CASE("terms are written as OCaml") {
  using namespace logic;
  Theory theory;
  const translate::Translator translator(theory);
  const auto written = [&](Term term) { return search::Printer(translator, {&term, 1})(term); };
  const Term s = theory.variable(Sort::String, "key", 7);
  const Term i = theory.variable(Sort::Int, "i", 8);
  const Term rest = theory.variable(Sort::Value, "rest", 9);
  const Term zero = theory.immediate(0);
  const Term digest = make({Op::Hash, theory.add(HashFunction{"sha256", 32})}, {theory.text("\x01") ^ s});
  CHECK(written(cons(box(digest), cons(box(s), zero))) == R"([hash ("\x01" ^ key); key])");
  CHECK(written(cons(box(i + -1), make(Op::Append, {rest, rest}))) == "i - 1 :: rest @ rest");
  CHECK(written(make({Op::Block, kSome}, {theory.tuple(Terms{rest, box(2 * i)})})) == "Some (rest, 2 * i)");
  CHECK(written(i < length(s)) == "i < String.length key");
  CHECK(written(!(i <= 3) && (equal(i, 9) || !equal(rest, zero)) && is(kCons, rest)) ==
        "i >= 4 && (i = 9 || rest <> []) && rest = _ :: _");
  CHECK(written(equal(s, theory.variable(Sort::String, "key", 10))) == "key = key2");
}

TEST_CASE("a proof is explained by its lemmas, in the user's names") {
  const std::string text = said_of("share/starter/spec.yaml");
  CHECK_THAT(text, Contains("lemma, by induction on List.length path:\nVerifier.get path root proof ends"));
  CHECK_THAT(text, Contains("&& Verifier.get path root proof = Some (") && Contains("&& digest tree = root"));
  CHECK_THAT(text, Contains("= None") && !Contains("has_its_type") && !Contains("result = result") &&
                       !Contains("..."));
}

TEST_CASE("a loop's cells and captures have their names") {
  CHECK_THAT(said_of_property(R"(let p text =
                                   let seen = ref 0 in
                                   while !seen < String.length text do incr seen done;
                                   !seen >= 0)"),
             Contains("holds: proved") && Contains("while_at_line_4 text () seen ends"));
}

TEST_CASE("an unknown says what is open") {
  CHECK_THAT(said_of_property("let p key l = match l with [] -> true | first :: _ -> key ^ \"a\" <> first"),
             Contains("holds: unknown") && Contains("it gives `true`") &&
                 Contains(R"(needed: l <> (key ^ "a") :: )"));
  const std::string text = said_of_property("let last = ref 0\nlet p n = last := n; true");
  CHECK_THAT(text, Contains("open at line 3: no run comes to where the code writes to state"));
}

TEST_CASE("an open case is told by the calls that the code makes") {
  const std::string text = said_of_property(R"(
      let step h s = hash (h ^ s)
      let rec total = function [] -> 0 | s :: l -> String.length s + total l
      let p root l = not (List.for_all (fun s -> s <> "") l && List.fold_left step "" l = root) || total l <> 3)");
  CHECK_THAT(text,
             Contains("\nfor_all (fun s -> s <> \"\") l\n") && Contains("\nfold_left step \"\" l = root\n"));
  CHECK_THAT(text, Contains("\nneeded: total l <> 3\n") && !Contains("steps"));
}

TEST_CASE("an unknown over a named backend says what is open") {
  const test::Scratch folder;
  folder.write("m.ml", R"(module I = struct let get (s : string) () = s end
                          module V = struct let get (_ : string) = Stateful.Verifier.return "" end)");
  const std::string library = std::filesystem::absolute("authentikit");
  const std::string spec = fmt::format(R"(format: 1
sources: [{0}/kit.ml, {0}/wire.ml, {0}/ideal.ml, {0}/plain.ml, {0}/accumulator.ml, {0}/stateful.ml, m.ml]
backend: {{prover: Stateful.Prover, verifier: Stateful.Verifier, ideal: Ideal}}
components: {{c: {{interface: 'val get : string auth -> string m', ideal: M.I, verifier: M.V}}}})",
                                       library);
  CHECK_THAT(said_of(folder.write("spec.yaml", spec)),
             Contains("the verifier's result is related to the ideal's") && Contains(R"(needed: s = "")"));
}

TEST_CASE("a condition that is never true leaves nothing proved") {
  const auto check_empty = [](const std::string& text) {
    CHECK_THAT(text, Contains("unknown") && Contains("nothing was checked"));
  };
  const auto check_sound = [](const std::string& text) {
    CHECK_THAT(text, !Contains("unknown") && !Contains("may say nothing"));
  };
  const std::string requires_ok = "requires: {get: M.ok}";
  check_sound(said_of_operation("let ok l (_ : string) = List.length l = 3", requires_ok));
  check_empty(said_of_operation("let ok l (_ : string) = l = [1] && l = []", requires_ok));
  check_empty(said_of_operation("let ok l (_ : string) = List.length l < 0", requires_ok));
  check_sound(said_of_scheme("let ok d = d <> \"\"", "requires: M.ok, prove: M.prove"));
  check_empty(said_of_scheme("let ok d = String.length d < 0", "requires: M.ok"));
  check_empty(said_of_scheme("let claim _ _ = false let verify _ (_ : string) () = false", "prove: M.prove"));
}

TEST_CASE("a proof of which no small example is found gets a warning") {
  CHECK_THAT(said_of_operation("let rec long n = function [] -> n > 999 | _ :: l -> long (n + 1) l\n"
                               "let ok l (_ : string) = long 0 l",
                               "requires: {get: M.ok}"),
             Contains("security: proved") && Contains("no small arguments meet `M.ok`"));
  const auto check_warned = [](const std::string& text) {
    CHECK_THAT(text, Contains("security: proved") && Contains("accepts no small proof"));
  };
  check_warned(said_of_operation("let accepts s root = digest s = root && root = \"\""));
  check_warned(said_of_scheme("let verify r q () = hash q = r ^ \"!\""));
  CHECK_THAT(said_of_operation("") + said_of_scheme(""),
             !Contains("may say nothing") && !Contains("unknown"));
}

TEST_CASE("a backend whose digests or encodings do not fit in max_length gets a warning") {
  const auto said_with = [](int max_length, const std::string& usual, const std::string& longer) {
    const test::Scratch folder;
    for (const std::string file : {"kit.ml", "wire.ml", "ideal.ml", "plain.ml"}) {
      std::string text = test::read_file("authentikit/" + file);
      for (auto at = text.find(usual); at != std::string::npos; at = text.find(usual, at + longer.size()))
        text.replace(at, usual.size(), longer);
      folder.write(file, text);
    }
    return said_of(folder.write("spec.yaml", R"(format: 1
sources: [kit.ml, wire.ml, ideal.ml, plain.ml]
backend: {prover: Plain.Prover, verifier: Plain.Verifier, ideal: Ideal}
max_length: )" + std::to_string(max_length)));
  };
  const std::string narrow = "Sha256.to_bin (Sha256.string s)";
  const std::string wide = "Sha512.to_hex (Sha512.string s)";
  CHECK_THAT(said_with(127, narrow, wide), Contains("a digest is longer than `max_length`"));
  CHECK_THAT(said_with(128, narrow, wide), !Contains("may say nothing") && !Contains("unknown"));
  CHECK_THAT(said_with(127, R"("u")", '"' + std::string(128, 'u') + '"'),
             Contains("no small value has an encoding within `max_length`"));
}

TEST_CASE("no_preimage is suggested where it is all that lacks, and refused where it is false") {
  const std::string blank = "let blank = String.make 32 '\\000'\n";
  const std::string padded = blank + "let digest s = if s = \"\" then blank else hash s\n";
  const std::string operation = padded + "let accepts s root = digest s = root";
  const std::string scheme = padded + "let commit = digest let verify r q () = digest q = r";
  const auto assuming = [](const std::string& digest) { return "no_preimage: [\"" + hex(digest) + "\"]"; };
  const std::string zeros = assuming(std::string(32, '\0'));
  CHECK_THAT(said_of_operation(operation), Contains("security: unknown") && Contains(zeros));
  CHECK_THAT(said_of_scheme(scheme), Contains("security: unknown") && Contains(zeros));
  CHECK_THAT(said_of_operation(operation, zeros) + said_of_scheme(scheme, zeros), !Contains("unknown"));
  CHECK_THAT(said_of_operation(padded + "let accepts _ root = root = blank"),
             Contains("security: unknown") && !Contains("no_preimage"));

  const auto check_refused = [](const std::string& text) {
    CHECK_THAT(text, !Contains("security: proved") && Contains("take it out of `no_preimage:`"));
  };
  check_refused(said_of_operation("let empty = hash \"e\"", assuming(sha256("e"))));
  check_refused(said_of_scheme("let verify r q () = hash q = r && r <> hash \"e\"", assuming(sha256("e"))));
}

}  // namespace
}  // namespace authcheck::checker
