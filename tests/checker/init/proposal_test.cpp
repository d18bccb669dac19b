#include "checker/init/proposal.h"

#include <catch2/catch.hpp>

#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "obligations/resolve/resolve.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Files = std::vector<std::pair<std::string, std::string>>;

/// The functions have the right types, which is all that a guess looks at.
const std::string kLog = R"(let root (items : string list) = String.concat "" items
  let path (items : string list) index = [ List.nth items index ]
  let verify ~size ~root ~index item path = index < size && root = String.concat item path
)";

/// A proposal with no flaw must be a spec that `check` takes, where it is to stand.
Proposal proposal_in(const Files& files, const std::string& code = ".") {
  const test::Scratch folder;
  folder.write("dune-project", "(lang dune 2.0)");
  for (const auto& [name, text] : files) folder.write(name, text);
  Proposal proposal;
  with_large_stack([&] {
    proposal = propose_for_project(folder.path(), folder.path() / code).value_or(Proposal{"nothing"});
    if (!proposal.flaw && proposal.text != "nothing")
      CHECK_NOTHROW(obligations::resolve(load_spec(folder.write("spec.yaml", proposal.text))));
  });
  return proposal;
}

Proposal proposal_on(const std::string& code) {
  return proposal_in({{"dune", "(library (name m) (libraries digestif mirage-crypto))"}, {"m.ml", code}});
}

std::string finished(const Proposal& proposal) {
  INFO(proposal.text << (proposal.flaw ? proposal.flaw->what() : ""));
  CHECK_FALSE(proposal.flaw);
  CHECK(proposal.missing.empty());
  return proposal.text;
}

TEST_CASE("a proposed spec has the interface, the backend and the clients of its sources") {
  const test::Scratch folder;
  const auto propose = [&](const std::vector<fs::path>& files) {
    Proposal proposal;
    with_large_stack([&] { proposal = propose_spec(folder.path() / "new", files); });
    return proposal;
  };
  CHECK_THAT(finished(propose({"share/starter/tree.ml"})),
             Contains("type tree = Leaf of string | Node of tree auth * tree auth\n") &&
                 Contains("val get : Tree.step list -> tree auth -> string option m\n") &&
                 Contains("tree: Tree.Verifier.digest"));
  CHECK_THAT(finished(propose({"specs/lib/retrieve.ml", "specs/lib/merkle.ml", "authentikit/ideal.ml",
                               "authentikit/plain.ml"})),
             Contains("backend:\n  prover: Plain.Prover\n") && Contains("wire.ml") &&
                 Contains("Retrieve.Verifier (Plain.Verifier)") && Contains("uses: [retrieve]"));
  CHECK_THAT(propose({"authentikit/wire.ml"}).flaw.value().what(), Contains("found nothing to check"));
}

TEST_CASE("sources and libraries come from the dune files") {
  const Proposal proposal = proposal_in({
      {"lib/dune",
       "\xEF\xBB\xBF; (library (name no))\r\n(library (name ct)\r\n"
       " (libraries sha (re_export hex) my.util wombat (select a.ml from (unix -> b.ml)))\r\n"
       " (preprocess (pps ppx_deriving.show -- -flag value)))"},
      {"lib/glue.ml", "let join = Util.Text.join"},
      {"lib/log.ml", kLog},
      {"util/dune", "(library (name util) (public_name my.util) (libraries base64))"},
      {"util/text.ml", "let join = String.concat"},
      {"util/unused.ml", ""},
  });
  CHECK_THAT(finished(proposal), Contains("sources: [util/text.ml, lib/*.ml]\n") &&
                                     Contains("libraries: [base64, hex, ppx_deriving.show, unix]\n"));
  CHECK_THAT(proposal.notes.at(0), Contains("not known: wombat."));
  CHECK_THAT(
      finished(proposal_in(
          {{"dune", "(library (name ct) (modules :standard \\ old))"}, {"log.ml", kLog}, {"old.ml", "("}})),
      Contains("sources: [log.ml]\n"));
}

TEST_CASE("a module goes under `open` if that gives no source an opening that it lacks") {
  const std::string dune =
      GENERATE("(library (name a) (libraries import b) (flags :standard -open Import))",
               "(env (_ (flags (:standard -open Import)))) (library (name a) (libraries import b))");
  Files files{{"a/dune", dune},
              {"a/log.ml", kLog},
              {"import/dune", "(library (name import))"},
              {"import/import.ml", ""},
              {"b/dune", "(library (name b))"},
              {"b/b.ml", ""}};
  CHECK_THAT(finished(proposal_in(files)),
             Contains("sources: [import/import.ml, a/log.ml]\nopen: [Import]\n"));
  files.emplace_back("a/user.ml", "include B");
  const Proposal proposal = proposal_in(files);
  CHECK_THAT(finished(proposal), Contains("b/b.ml") && !Contains("open:"));
  CHECK_THAT(proposal.notes.at(0), Contains("only some of the sources open Import"));
}

TEST_CASE("tests, vendored code and folders that dune skips are not proposed") {
  Files files{{"dune", "(vendored_dirs ven*) (data_only_dirs data)"},
              {"test/dune", "(test (name log))"},
              {"test/log.ml", kLog}};
  for (const std::string folder : {"vendor", "data", "_opam", ".git", "cram.t"})
    files.insert(files.end(), {{folder + "/dune", "(library (name log))"}, {folder + "/log.ml", kLog}});
  CHECK(proposal_in(files).text == "nothing");
  CHECK_THAT(finished(proposal_in(files, "vendor")), Contains("[vendor/log.ml]"));
}

TEST_CASE("of several libraries, one with a guess is taken, and the others are named") {
  const Proposal proposal = proposal_in({{"a/dune", "(library (name a))"},
                                         {"a/talk.ml", "(* proof proof proof merkle *)"},
                                         {"b/dune", "(include_subdirs unqualified) (library (name b))"},
                                         {"b/deep/log.ml", kLog}});
  CHECK_THAT(finished(proposal), Contains("[b/deep/log.ml]"));
  CHECK_THAT(proposal.notes.at(0), Contains("/a, run `authcheck init DIR FOLDER`"));
}

TEST_CASE("the parts of a proof are told by names and types") {
  CHECK_THAT(finished(proposal_on(kLog)), Contains(R"(proofs:
  m_verify:
    commit: fun data -> (List.length data, M.root data)
    claim: fun data (index, item) -> index >= 0 && List.nth_opt data index = Some item
    prove: fun data (index, item) -> M.path data index
    verify: fun (size, root) (index, item) path -> M.verify ~size ~root ~index item path
)"));
  const auto [code, line] = GENERATE(table<std::string, std::string>({
      {R"(type t = T of (int * string) array let of_array a = T a let digest (T _) = Some ""
          let prove (key : int) (T _) = if key = 0 then Ok [ "" ] else Error ()
          let check proof (key : int) value root = if proof = [ root ] && value = Some "" then Ok () else Error ())",
       "fun data (key, value) -> List.assoc_opt key (Array.to_list data) = value"},
      {R"(type t = T of string let root (T s) = s let mem x (T s) = x = s
          let verify root item (proof : string list) = String.concat item proof = root)",
       "claim: fun data item -> M.mem item data"},
      {"let verify ~root (slot : int) value (proof : string list) = String.concat value proof = root",
       "conflict: fun (i, x) (j, y) -> i = j && x <> y"},
      {"module Make (H : sig val hash : string -> string end) = struct " + kLog + " end",
       "let module M = M.Make (struct let hash = Authcheck.hash end) in fun data ->"},
      {"module Make (H : Digestif.S) = struct " + kLog + " end", "M.Make (Digestif.SHA256)"},
      {"module Make (H : Mirage_crypto.Hash.S) = struct " + kLog + " end",
       "M.Make (Mirage_crypto.Hash.SHA256)"},
  }));
  CHECK_THAT(finished(proposal_on(code)), Contains(line));
}

TEST_CASE("what cannot be guessed is a comment, and is named") {
  const Proposal no_claim = proposal_on(
      "type t = T of string let root (T s) = s let verify root item proof = String.concat item proof = root");
  CHECK_THAT(no_claim.text, Contains("# proofs:\n#   m_verify:\n#     commit: fun data -> M.root data\n#     "
                                     "claim: fun data query -> ..."));
  CHECK(no_claim.missing == std::vector<std::string>{"for M.verify: `claim`"});
  CHECK(proposal_on("module F (X : sig val n : int end) = struct " + kLog + " end").missing ==
        std::vector<std::string>{"for M.F.verify: the argument of M.F"});
  const Proposal none = proposal_on("let check_signature key message signature = key ^ message = signature");
  CHECK_THAT(none.text, Contains("]\n# proofs:\n#   inclusion:"));
  CHECK_THAT(none.missing.at(0), Contains("`verify`"));
  const Proposal partly =
      proposal_on(kLog + "module Ideal = struct let f x = [| x + 1 |] end module Verifier = Ideal");
  CHECK_THAT(partly.text, Contains("\n# components:\n#   m:\n") && Contains("\nproofs:\n  m_verify:"));
  CHECK(partly.flaw.value().location().path.ends_with("/spec.yaml"));
  const Proposal broken = proposal_on("\nlet verify = \"");
  CHECK(broken.flaw.value().location().line == 2);
  CHECK_THAT(broken.text, Contains("]\n# proofs:"));
}

}  // namespace
}  // namespace authcheck::checker
