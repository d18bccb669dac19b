// The kernel alone on the backend of specs/suspended, and on twins that each break one rule of docs/late.md.

#include <catch2/catch.hpp>

#include "checker/trusted/ledger/ledger.h"
#include "tests/checker/search/backend/fixture.h"
#include "tests/checker/search/kernel_alone.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

using test::Edits;

Findings check_suspended(const Edits& edits, const std::string& more = "") {
  const test::Scratch folder;
  folder.write("late.ml", test::edited("specs/suspended/suspended.ml", edits));
  for (const std::string name : {"kit.ml", "wire.ml", "ideal.ml"})
    folder.write(name, test::read_source("authentikit/" + name)->text);
  return test::check_by_kernel(
      folder.write("spec.yaml",
                   "format: 1\nsources: [kit.ml, wire.ml, ideal.ml, late.ml]\n"
                   "backend: {prover: Late.Prover, verifier: Late.Verifier, ideal: Ideal}\n" +
                       more));
}

const char* const kBind = "let bind c f session = f (c session) session";
const char* const kClaim = "session.claims <- { found; promised } :: session.claims";
const char* const kRead = "let content = match evi.read item";
const char* const kSettle = "List.iter settle session.claims";
const char* const kCodec = "include Wire.Codec";

TEST_CASE("a late backend is proved, and its clients take over what it assumes") {
  const Findings findings = test::check_by_kernel("specs/suspended/spec.yaml");
  CHECK(all_proved(findings));
  REQUIRE(findings.back().subject == "merkle");
  for (const std::string assumption : kOfLateVerifiers) {
    CHECK_THAT(findings.front().assumptions, Catch::VectorContains(assumption));
    CHECK_THAT(findings.back().assumptions, Catch::VectorContains(assumption));
  }
}

TEST_CASE("a late backend is proved in other styles") {
  const Edits edits = GENERATE(values<Edits>({
      {{"{ found : node; promised : node }", "{ promised : node; found : node }"},
       {"node.source <- Digest digest;", ""}},
      {{"List.fold_left (fun items draft -> draft () :: items) [] !drafts",
        "List.rev_map (fun draft -> draft ()) !drafts"},
       {kSettle,
        "(if List.exists (fun c -> digest_of c.found <> digest_of c.promised) session.claims then raise "
        "Forged)"}},
      {{"Kit.hash", "(fun s -> Sha256.to_hex (Sha256.string (\"v2\" ^ s)))"}},
  }));
  CAPTURE(edits[0].second);
  CHECK(all_proved(check_suspended(edits)));
}

TEST_CASE("a late backend that breaks a rule is not proved, and the rule is named") {
  const auto [edits, rule] = GENERATE(table<Edits, std::string>({
      // Digests.
      {{{"Kit.hash", "(fun s -> Kit.hash (String.sub (s ^ \"12345678\") 0 8))"}}, "a digest determines"},
      {{{"Kit.hash (evi.hashed content)", "Kit.hash (evi.sent content)"}}, "`auth`"},
      {{{"Kit.hash (write ())", "Kit.hash (write () ^ \"\\000\")"}}, "really computed"},
      {{{"{ source = Content (fun () -> evi.write content) }",
         "let s = evi.write content in { source = Content (fun () -> s) }"}},
       "does not write the value yet"},
      {{{"node.source <- Digest digest;", "node.source <- Gap;"}}, "a cell changes only to keep the digest"},
      {{{"Kit.hash (write ())", "Kit.hash (try write () with Forged -> \"\")"}},
       "raises if that is yet to come"},
      // The verifier's step.
      {{{kClaim, std::string("if List.length later <> 9 then ") + kClaim}}, "adds that of its cell"},
      {{{kClaim, "session.claims <- [ { found; promised } ]"}}, "keeps the checks"},
      {{{kClaim, "session.claims <- { found; promised = found } :: session.claims"}},
       "adds that of its cell"},
      {{{"| Gap -> promised.source",
         "| Content _ when List.length later = 9 -> promised.source <- found.source | Gap -> "
         "promised.source"}},
       "leaves any other cell alone"},
      {{{"| Gap -> promised.source <- found.source", "| Gap -> ()"}}, "gives the value to a cell that waits"},
      {{{"let found = auth evi content", "let found = auth evi (Option.get (evi.read item))"}},
       "reads only the next item, once"},
      {{{"session.items <- later;", "if List.length later <> 9 then session.items <- later;"}},
       "takes one item"},
      {{{kRead, std::string("if item = \"u\" then raise Forged; ") + kRead}},
       "accepts an item that can be read"},
      {{{"let unauth evi promised session =",
         "let unauth evi promised = let was = promised.source in fun session ->"},
        {"(match promised.source with", "(match was with"}},
       "`unauth` ends"},
      // The prover's step.
      {{{"drafts := (fun () -> evi.sent own)", "let item = evi.sent own in drafts := (fun () -> item)"}},
       "puts off writing"},
      {{{"evi.sent own", "evi.sent node.content"}}, "puts off writing"},
      {{{"!drafts;\n    own", "!drafts;\n    evi.unshared node.content"}}, "gives a copy of the value"},
      // Sequences.
      {{{kBind, "let bind c f session = try f (c session) session with e -> session.claims <- []; raise e"}},
       "leaves the state as it is"},
      {{{"let bind c f drafts = f (c drafts) drafts",
         "let bind c f drafts = let old = !drafts in let text () = match old with d :: _ -> d () | [] -> "
         "\"\" in "
         "let first = text () in let a = c drafts in if text () <> first then drafts := []; f a drafts"}},
       "`bind`"},
      {{{"try Ok (c session) with e -> Error e", "try Ok (c session) with Forged -> Error Forged"}}, "`run`"},
      {{{kSettle, "List.iter settle (List.filteri (fun i _ -> i < 1000) session.claims)"}}, "`run`"},
      {{{"if digest_of found <> digest_of promised then",
         "if (try digest_of found <> digest_of promised with Forged -> false) then"}},
       "`run`"},
      {{{"(fun items draft -> draft () :: items) [] !drafts",
         "(fun items draft -> if List.length items > 99 then items else draft () :: items) [] !drafts"}},
       "items, in order"},
      // Evidence.
      {{{"if s = gap then Some { source = Gap }", "if s = gap then Some hole"},
        {kCodec, "include Wire.Codec let hole = { source = Gap }"}},
       "new cell that waits"},
      {{{"if s = gap then", "if s = \"\" then raise Exit else if s = gap then"}},
       "the reader refuses a string"},
      {{{"Wire.Writer.string (digest_of node)",
         "(try Wire.Writer.string (digest_of node) with Forged -> gap)"}},
       "the writer raises if the digest"},
      {{{"hashed = (fun child -> W.string child.digest)", "hashed = (fun child -> \"z\" ^ child.digest)"}},
       "the prover hashes the bytes"},
      {{{"{ child with is_opened = false }", "{ child with is_opened = child.is_opened }"}},
       "a copy is a new cell"},
      {{{"`right (f.unshared b)", "`right b"}}, "a copy of each part"},
      {{{"(List.map e.unshared)", "Fun.id"}}, "a copy of each part"},
      {{{"sent = W.option e.sent", "sent = (fun a -> \"o\" ^ W.option e.sent a)"}},
       "the prover writes the bytes"},
      {{{"whole (W.list e.hashed) (List.map e.unshared)",
         "{ (whole (W.list e.hashed) (List.map e.unshared)) with sent = W.list e.sent }"}},
       "a list is sent by the very function"},
      {{{kCodec,
         "include Wire.Codec let option e = { (option e) with write = (fun a -> try (option e).write a with "
         "Forged -> \"0\") }"}},
       "a digest in some part"},
      {{{kCodec,
         "include Wire.Codec let list e = { (list e) with write = (fun l -> try (list e).write l with Forged "
         "-> \"e\") }"}},
       "a digest in some part"},
      {{{kCodec,
         "include Wire.Codec let option e = { (option e) with read = (fun s -> Option.map (fun a -> ignore "
         "((option e).write a); a) ((option e).read s)) }"}},
       "the reader accepts what its writer wrote"},
  }));
  CAPTURE(edits[0].second);
  const Findings findings = check_suspended(edits);
  CHECK_FALSE(any_is(findings, Verdict::Proved));
  CHECK_THAT(findings.front().open.at(0).claim, Contains(rule));
}

TEST_CASE("a writer that raises may have left some bytes in its buffer") {
  const auto is_proved = [](const std::string& put) {
    return all_proved(check_suspended(
        {{kCodec, R"(module C = Wire.Codec
          type 'a evi = { put : Buffer.t -> 'a -> unit; read : string -> 'a option }
          let down e = { C.read = e.read; write = (fun a -> let b = Buffer.create 9 in e.put b a; Buffer.contents b) }
          let up (e : _ C.evi) = { read = e.read; put = (fun b a -> Buffer.add_string b (e.write a)) }
          let string = up C.string and int = up C.int and bool = up C.bool and unit = up C.unit
          let sum e f = up (C.sum (down e) (down f))
          let pair e f = up (C.pair (down e) (down f))
          let triple e f g = up (C.triple (down e) (down f) (down g))
          let list e = up (C.list (down e))
          let option e =
            let put b = function None -> Buffer.add_string b "0" | Some a -> Buffer.add_string b "1"; e.put b a in
            { read = (C.option (down e)).read; put })"},
         {"write = (fun node -> Wire", "put = (fun b node -> Buffer.add_string b @@ Wire"},
         {"evi.write content", "let b = Buffer.create 9 in (" + put + "); Buffer.contents b"}}));
  };
  CHECK(is_proved("evi.put b content"));
  // It takes `Some` of a gap for `None`.
  CHECK_FALSE(
      is_proved("try evi.put b content with Forged when Buffer.length b > 0 -> Buffer.clear b; "
                "Buffer.add_string b \"0\""));
}

TEST_CASE("forged data may not lead a client to an effect that no rejection takes back") {
  const std::string client = R"(clients:
  c:
    functor: |
      functor (K : Kit.AUTHENTIKIT) -> struct
        let f a = K.bind (K.unauth K.Authenticatable.int a) (fun n -> if n = 7 then Late.act n; K.return n)
      end)";
  const auto verdict = [&](const std::string& act) {
    const Findings findings = check_suspended({{"let gap", "let act n = " + act + " let gap"}}, client);
    CHECK(findings.front().verdict == Verdict::Proved);
    return findings.back().verdict;
  };
  CHECK(verdict("print_int n") == Verdict::Proved);
  CHECK(verdict("Stdlib.exit n") == Verdict::Unknown);
  CHECK(verdict("close_out stdout") == Verdict::Unknown);
}

TEST_CASE("no hand-written operation is proved on a late backend") {
  const Findings findings = check_suspended({}, R"(components:
  c:
    interface: 'val get : string auth -> string m'
    verifier: struct open Late.Verifier let get = unauth Authenticatable.string end
    ideal: struct let get = Ideal.unauth () end)");
  CHECK(findings.front().verdict == Verdict::Proved);
  CHECK(findings.back().verdict == Verdict::Unknown);
}

TEST_CASE("a late backend saves the bytes that the manual says") {
  std::vector<SourcePtr> files;
  for (const char* path :
       {"authentikit/kit.ml", "authentikit/wire.ml", "authentikit/plain.ml", "specs/lib/merkle.ml",
        "specs/suspended/suspended.ml", "specs/suspended/savings.ml"})
    files.push_back(test::read_source(path));
  const test::Execution run = test::run_with_ocamlc(files);
  REQUIRE(run.status == 0);
  CHECK_THAT(run.output, Contains("| 20 |"));
  CHECK_THAT(test::read_source("docs/backends.md")->text, Contains(run.output));
}

}  // namespace
}  // namespace authcheck::checker
