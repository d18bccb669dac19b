#include "checker/trusted/ledger/link.h"

#include <catch2/catch.hpp>

#include "checker/driver/engines.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

SourcePtr text(const std::string& ocaml) { return test::source("spec.yaml", ocaml); }

Finding link_to_c(const obligations::SpecText& spec, const std::string& functor) {
  Finding finding;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    make_engines(spec, resolved, {}).link({"client", text(functor), {"c"}}, finding);
  });
  return finding;
}

TEST_CASE("a client's theorem is no stronger than the operations that it calls") {
  obligations::SpecText spec{
      .sources = {{test::source("a.ml", R"(
        let size n = n and unused n = n and small n = n < 9
        module Make (K : sig type 'a m val return : 'a -> 'a m end) (C : sig val size : int -> int end) = struct
          let measure n = K.return (C.size n)
        end)")}},
      .components = {
          {"c", text("val size : int -> int val unused : int -> int"), {text("A"), text("A"), text("A")}}}};
  obligations::ComponentText& component = spec.components[0];
  const auto link = [&] { return link_to_c(spec, "A.Make"); };

  SECTION("with no condition on them") {
    component.preconditions = {{text("unused"), text("A.small")}};
    CHECK(link().verdict == Verdict::Proved);
    CHECK(link().theorem ==
          "security and correctness hold for client (measure), on the built-in backend, with c");
  }
  SECTION("with a precondition") {
    component.preconditions = {{text("size"), text("A.small")}};
    CHECK(link().verdict == Verdict::Unknown);
    CHECK(link().diagnostics.at(0).location.line == 4);
  }
  SECTION("with a proof only for some arguments") {
    component.provable_when = {{text("size"), text("A.small")}};
    CHECK_THAT(link().theorem, Contains("security holds"));
  }
  SECTION("with no prover") {
    component.modules.prover = nullptr;
    CHECK_THAT(link().warnings.at(0), Contains("security alone"));
  }
}

TEST_CASE("a client is linked only if each call meets the operation's precondition") {
  const auto verdict = [](const std::string& members) {
    const obligations::SpecText spec{.sources = {{test::source("a.ml", R"(
          exception Negative
          let size n = n and small n = if n < 0 then raise Negative else n < 9
          module Make (K : sig type 'a m val return : 'a -> 'a m end) (C : sig val size : int -> int end) =
          struct let first () = C.size 0 )" + members + " end")}},
                                     .components = {{.name = "c",
                                                     .interface = text("val size : int -> int"),
                                                     .modules = {text("A"), text("A"), text("A")},
                                                     .preconditions = {{text("size"), text("A.small")}}}}};
    return link_to_c(spec, "A.Make").verdict;
  };
  for (const char* right : {"", "let f n = K.return (if n >= 0 && n < 9 then C.size n else 0)",
                            "let rec f = function [] -> 0 | (_ : int) :: l -> C.size 8 + f l",
                            "type answer = int K.m let f () : answer = K.return (C.size 8)",
                            "type 'a m = 'a list let f () : int m = [C.size 8]"}) {
    INFO(right);
    CHECK(verdict(right) == Verdict::Proved);
  }
  for (const char* wrong :
       {"let f n = K.return (if n >= 0 && n <= 9 then C.size n else 0)",
        "let f n = if n < 9 then try C.size n with Negative -> 0 else 0", "let f () = Some C.size",
        "let f () = K.return C.size", "let f () = lazy (C.size 9)", "let f = C.size",
        "let f ?(n = 0) () = C.size n", "let f g = C.size (g ())", "let f l = C.size (List.length l)",
        "let last = C.size 9", "let n = ref 0 let f () = incr n; C.size !n",
        "type answer = int K.m let f () : answer = K.return (C.size 9)",
        "type t = ?n:int -> unit -> int let f : t = fun ?(n = 0) () -> C.size n",
        "module Inner = struct let f n = C.size n end"}) {
    INFO(wrong);
    CHECK(verdict(wrong) != Verdict::Proved);
  }
}

TEST_CASE("a precondition is met however the client's callers use it") {
  const auto verdict = [](const std::string& members) {
    const obligations::SpecText spec{
        .sources = {{test::source("a.ml", R"(
          let size n = n and small n = n < 9 and peek _ = 0 and is_fine o = o <> Some 1
          module Make
              (K : sig type 'a m val return : 'a -> 'a m val bind : 'a m -> ('a -> 'b m) -> 'b m end)
              (C : sig val size : int -> int val peek : int option -> int end) =
          struct
            let first () = C.size 0
            let later f = K.bind (K.return ()) (fun () -> K.return (f ()))
          )" + members + " end")}},
        .components = {
            {.name = "c",
             .interface = text("val size : int -> int val peek : int option -> int"),
             .modules = {text("A"), text("A"), text("A")},
             .preconditions = {{text("size"), text("A.small")}, {text("peek"), text("A.is_fine")}}}}};
    return link_to_c(spec, "A.Make").verdict;
  };
  const auto [right, wrong] = GENERATE(table<std::string, std::string>({
      // A function or a computation is used again.
      {"let f () = fun () -> let n = ref 0 in incr n; C.size !n",
       "let f () = let n = ref 0 in fun () -> incr n; C.size !n"},
      {"let f () = later (fun () -> let n = ref 0 in incr n; C.size !n)",
       "let f () = let n = ref 0 in later (fun () -> incr n; C.size !n)"},
      // The caller writes to a cell that it has given, or has got.
      {"let f n = if n < 9 then later (fun () -> C.size n) else K.return 0",
       "let f n = if !n < 9 then later (fun () -> C.size !n) else K.return 0"},
      {"let f () = let n = ref 0 in later (fun () -> (C.size !n, !n))",
       "let f () = let n = ref 0 in later (fun () -> (C.size !n, n))"},
      // The call is made by no value that the client itself names.
      {"module S = Set.Make (struct type t = int let compare a b = a - b end)",
       "module S = Set.Make (struct type t = int let compare a b = C.size a - b end)"},
      {"module F (X : sig val n : int end) = struct let () = assert (X.n = 0) end",
       "module F (X : sig val n : int end) = struct let () = assert (C.size X.n = 0) end"},
      {"let () = assert (C.size 8 = 8)", "let () = print_newline (); assert (C.size 9 = 9)"},
      // To OCaml the argument has any type.
      {"let f o = if o <> Some 1 then C.peek o else 0", "let f o = C.peek (Obj.magic o)"},
  }));
  INFO(wrong);
  CHECK(verdict(right) == Verdict::Proved);
  CHECK(verdict(wrong) == Verdict::Unknown);
}

TEST_CASE("a precondition is met on each value that the ideal can make") {
  const auto verdict = [](const std::string& make) {
    const obligations::SpecText spec{
        .sources = {{test::source("a.ml", R"(
          module type C = sig type t val make : unit -> t val peek : t -> int end
          module Make (K : sig end) (C : C) = struct let make = C.make and f t = C.peek t end
          module Real = struct type t = int let make () = 9 and peek _ = 0 end
          module Ideal : C = struct type t = bool let peek _ = 0 and make () = )" +
                                              make + " end")}},
        .components = {{.name = "c",
                        .interface = text("type t = int val make : unit -> t val peek : t -> int"),
                        .modules = {text("A.Real"), text("A.Real"), text("A.Ideal")},
                        .preconditions = {{text("peek"), text("fun t -> Obj.magic t <> 9")}}}}};
    return link_to_c(spec, "A.Make").verdict;
  };
  CHECK(verdict("true") == Verdict::Proved);
  CHECK(verdict("Obj.magic 9") == Verdict::Unknown);
}

TEST_CASE("a client that may read memory which it has not written is not proved") {
  const auto verdict = [](const std::string& body) {
    const obligations::SpecText spec{
        .sources = {{test::source(
            "a.ml",
            "let size n = n module Make (K : sig end) (C : sig end) = struct let f () = " + body + " end")}},
        .components = {{"c", text("val size : int -> int"), {text("A"), text("A"), text("A")}}}};
    return link_to_c(spec, "A.Make").verdict;
  };
  CHECK(verdict("Bytes.to_string (Bytes.make 8 ' ')") == Verdict::Proved);
  CHECK(verdict("Bytes.to_string (Bytes.create 8)") == Verdict::Unknown);
  CHECK(verdict(R"(Sha256.(to_bin (substring "" 0 8)))") == Verdict::Unknown);
}

TEST_CASE("a client may embed a component's digests only if the backend can encode them") {
  const auto verdict = [](const std::string& backend, const std::string& digest, const std::string& client) {
    const obligations::SpecText spec{
        .sources = {{test::source("plain.ml", prelude::plain_backend()->text)},
                    {test::read_source("tests/checker/search/backend/formats.ml")},
                    {test::source("a.ml", R"(
          let make s = s
          module type KIT = sig
            type 'a auth
            module Authenticatable : sig type 'a evi val auth : 'a auth evi end
            val auth : 'a Authenticatable.evi -> 'a -> 'a auth
          end
          module Passes (K : KIT) (C : sig val make : string -> string K.auth end) = struct let make = C.make end
          module Wraps (K : KIT) (C : sig val make : string -> string K.auth end) = struct
            let make s = K.auth K.Authenticatable.auth (C.make s)
          end)")}},
        .backend = {{text(backend + ".Prover"), text(backend + ".Verifier"), text(backend + ".Ideal")}},
        .components = {{.name = "c",
                        .interface = text("val make : string -> string auth"),
                        .modules = {nullptr, text("struct let make = " + digest + " end"), text("A")},
                        .digests = {{text("string"), text(digest)}}}}};
    return link_to_c(spec, client).verdict;
  };
  const std::string hexadecimal = "fun s -> Sha256.(to_hex (string s))";
  // This backend reads a digest as the next 32 bytes.
  CHECK(verdict("Formats.Streaming", "Plain.hash", "A.Wraps") == Verdict::Proved);
  CHECK(verdict("Formats.Streaming", hexadecimal, "A.Wraps") == Verdict::Unknown);
  CHECK(verdict("Formats.Streaming", hexadecimal, "A.Passes") == Verdict::Proved);
  CHECK(verdict("Plain", hexadecimal, "A.Wraps") == Verdict::Proved);
}

}  // namespace
}  // namespace authcheck::checker
