// State and exceptions that a client shares with other code.
#include "tests/obligations/linking/fixture.h"

namespace authcheck::obligations {
namespace {

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long client continues on the next line.

const std::string kVerifier = "sig include Kit.VERIFIER val run : 'a m -> string list -> 'a option end";

TEST_CASE("state is the client's own, or out of reach") {
  expect("rejected: .* is state .*",
         {"let f () = Hashtbl.length Stateful.Verifier.known",
          "module V : sig val known : (string, Obj.t) Hashtbl.t end = Stateful.Verifier let f () = "
          "Hashtbl.length V.known",
          "let f () = Stateful.Prover.run (Stateful.Prover.return 1)",
          "let mine = ref (ref Stateful.Digests.empty) let () = mine := Stateful.Prover.seen ;;"
          "let f () = Stateful.Digests.cardinal !(!mine)"});
  expect("generic", {"let f () = Wire.Codec.int.write 1 ^ Plain.Verifier.auth Wire.Codec.int 2"});
  const Outcome counting = link_file(client_of("let calls = ref 0 ;; let f () = incr calls; !calls"));
  CHECK(counting.verdict == "generic");
  CHECK_THAT(counting.link.assumptions.at(0), Contains("own state"));
}

TEST_CASE("a backend among the sources is known however it is made") {
  const std::string counted =
      "let count = ref 0 exception Full "
      "let counting e d p = incr count; if !count > 9 then raise Full; Plain.Verifier.unauth e d p ";
  const auto verdict = [&](const std::string& other, const std::string& body) {
    return link_file(client_of(counted + other + " ;; " + body)).verdict;
  };
  const std::string backend = "struct include Plain.Verifier let unauth = counting end";
  for (const std::string& other : {"module V = " + backend, "module V (_ : sig end) = " + backend,
                                   "module V () () = struct module Inner = " + backend + " end",
                                   "module V (_ : sig end) : " + kVerifier + " = " + backend}) {
    CAPTURE(other);
    CHECK_THAT(verdict(other, "let f () = !count"), Contains("rejected: count is state that Client.V"));
    CHECK_THAT(verdict(other, "let f () = count := 0"), Contains("rejected: count is state"));
    CHECK_THAT(verdict(other, "let f () = try opened () with Full -> return \"\""),
               Contains("rejected: this catches Full"));
    CHECK(verdict(other, "let f () = opened ()") == "generic");
  }
  for (const std::string& other : {std::string("module Part () = struct let check = counting end"),
                                   "let with_it c = let module V = " + backend + " in V.run (c V.unauth) []",
                                   "let packed () = (module " + backend + " : Kit.VERIFIER)",
                                   "let all = [ (fun () -> (module " + backend + " : Kit.VERIFIER)) ]"}) {
    CAPTURE(other);
    CHECK_THAT(verdict(other, "let f () = !count"), Contains("doubted: count is state"));
  }
}

TEST_CASE("a module that is packed at start-up is not lost from sight") {
  expect("error: .*first-class module.*",
         {"let count = ref 0 include (struct module V = struct let tick () = incr count end "
          "module type S = sig val tick : unit -> unit end let all = [ (module V : S) ] end : sig end) ;;"
          "let f () = !count"});
}

TEST_CASE("what a client shares with a backend does no harm if neither can change it") {
  const auto verdict = [](const std::string& shared, const std::string& use, const std::string& body) {
    return link_file(client_of(shared + " module V = struct include Stateful.Verifier let return _ = " + use +
                               " end ;; let f () = " + body))
        .verdict;
  };
  const std::string table = "let t = [| 1; 2 |] let rec at t i = if i > 1 then at t (i - 1) else t.(i) ";
  CHECK(verdict(table, "at t 1", "Array.fold_left ( + ) t.(0) t") == "generic");
  CHECK(verdict("let t = Hashtbl.create 1 let () = Hashtbl.add t 1 2", "Hashtbl.find t 1",
                "Hashtbl.mem t 2") == "generic");
  CHECK(verdict("let tag c s = let b = Buffer.create 1 in Buffer.add_char b c; Buffer.contents b ^ s "
                "let t = tag 's'",
                "t \"\"", "t \"a\"") == "generic");
  for (const char* write :
       {"t.(0) <- 2", "Array.fill t 0 1 0", "t", "Some t", "(fun u -> u.(0) <- 2) t",
        "let u = t in u.(0) <- 2", "List.iter (Array.set t 0) [ 1 ]", "match t with u -> u.(0) <- 2",
        "Mystery.clear t", "let rec go i u = if i = 0 then u.(0) <- 2 else go (i - 1) u in go 1 t"}) {
    CAPTURE(write);
    CHECK_THAT(verdict(table, write, "t.(0)"), Contains("t is state"));
  }
  CHECK_THAT(verdict(table, "t.(0)", "t.(0) <- 2"), Contains("rejected: t is state"));
  CHECK_THAT(verdict(table, "List.length [ t ]", "t.(0)"), Contains("doubted: t is state"));
  CHECK_THAT(verdict(table + "let set = Array.set t", "set 0 2", "t.(0)"), Contains("t is state"));
  CHECK_THAT(verdict(table + "let box = ref t", "!box.(0) <- 2", "t.(0)"), Contains("t is state"));
  CHECK_THAT(verdict(table + "let hook = ref ignore", "hook := (fun u -> u.(0) <- 2); !hook t", "t.(0)"),
             Contains("t is state"));
}

TEST_CASE("a trial at start-up is no charge against a client") {
  const auto verdict = [](const std::string& body, const std::string& trial) {
    return link_file(
               "let t = [| 1; 2 |] let reset () = t.(0) <- 0 "
               "module Make (K : Kit.AUTHENTIKIT) = struct let f () = " +
               body +
               " end "
               "let () = let module C = Make (Ideal) in " +
               trial)
        .verdict;
  };
  CHECK(verdict("t.(0)", "ignore (Sys.time ()); assert (C.f () = t.(0))") == "generic");
  CHECK(verdict("t.(0)", "let total = ref (Sys.time ()) in total := float (C.f ())") == "generic");
  CHECK(verdict("t.(0) <- 3", "reset (); C.f (); print_string \"done\"") == "generic");
  CHECK_THAT(verdict("t.(0) <- 3", "ignore (Sys.time ()); C.f ()"),
             Contains("doubted: code that runs at start-up"));
  CHECK_THAT(verdict("t.(0)", "Printf.printf \"%f %d\" (Sys.time ()) t.(0)"),
             Contains("doubted: code that runs"));
  CHECK_THAT(verdict("t.(0)", "t.(0) <- Random.bits ()"), Contains("rejected: Random.bits"));
  CHECK_THAT(verdict("t.(0)", "t.(0) <- Obj.magic succ"), !Contains("generic"));
}

TEST_CASE("start-up hides nothing in data that looks settled") {
  expect(
      "rejected: .*",
      {"let t = ref (Hashtbl.create 1) let () = t := Hashtbl.create ~random:true 8; Hashtbl.add !t 1 1 ;;"
       "let f () = Hashtbl.fold (fun k _ l -> k :: l) !t []",
       "let buffer = Bytes.make 1 'x' let view = ref \"\" let () = view := Bytes.unsafe_to_string buffer ;;"
       "let f () = !view"});
  expect("doubted: Bytes.create .*",
         {"let r = ref Bytes.empty let () = r := Bytes.create 8 ;; let f () = Bytes.get !r 0"});
}

TEST_CASE("another client, or an instance of this one, is no backend") {
  const std::string client = R"(exception Empty let calls = ref 0
    module Make (K : Kit.AUTHENTIKIT) = struct
      include K
      let f c = incr calls; try bind c (fun _ -> raise Empty) with Empty -> return !calls
    end )";
  for (const char* other :
       {"module Trial = Make (Ideal)", "include Ideal let reset () = calls := 0; raise Empty",
        "module Other (_ : sig end) (K : Kit.AUTHENTIKIT) = struct module K = K let g () = incr calls; raise "
        "Empty end"}) {
    CAPTURE(other);
    CHECK(link_file(client + other).verdict == "generic");
  }
  CHECK_THAT(link_file(client + "module Wrapped (K : " + kVerifier +
                       ") = struct include K "
                       "let bind c f = incr calls; bind c f end")
                 .verdict,
             Contains("rejected: calls is state"));
}

TEST_CASE("a client may not change what a precondition says") {
  const auto verdict = [](const std::string& condition) {
    ComponentText text = component("sized", "val size : tree auth -> int m");
    text.preconditions = {{source("spec.yaml", "size"), source("spec.yaml", condition)}};
    return link_file("let limit = ref 9 module Make (K : Kit.AUTHENTIKIT) = struct let f () = incr limit end",
                     {}, {.components = {text}})
        .verdict;
  };
  CHECK(verdict("fun _ -> true") == "generic");
  CHECK_THAT(verdict("fun _ -> !Client.limit < 10"), Contains("rejected: limit is state"));
}

TEST_CASE("a component whose loading uses other state is linked only as it was loaded") {
  const auto sized = [](const std::string& module) {
    ComponentText text = component("sized", "val size : tree auth -> int m");
    text.modules.prover = source("spec.yaml", module);
    return text;
  };
  const auto doubt = [](const std::string& parameter, const std::vector<ComponentText>& used, SpecText spec) {
    spec.backend = {source("spec.yaml", "Stateful.Prover"), source("spec.yaml", "Stateful.Verifier"),
                    source("spec.yaml", "Ideal")};
    const Outcome outcome =
        link_file("module Make (K : Kit.AUTHENTIKIT) " + parameter + " = struct end", used, spec);
    REQUIRE(outcome.link.objections.empty());
    return outcome.link.doubts.empty() ? "" : outcome.link.doubts[0].reason;
  };
  const std::string as_functor = "(_ : functor (K : Kit.AUTHENTIKIT) -> sig end)";
  const ComponentText counted = sized("Sides.Counted ()");
  const ComponentText peeking = sized("Sides.Peeking (Stateful.Prover)");
  CHECK(doubt(as_functor, {sized("Sides")}, {}) == "");
  CHECK(doubt("(_ : sig end)", {counted}, {}) == "");
  CHECK(doubt("", {}, {.components = {peeking}}) == "");
  CHECK_THAT(doubt(as_functor, {counted}, {}),
             Contains("writes to state outside it, and the client may apply it"));
  CHECK_THAT(doubt(as_functor, {peeking}, {}), Contains("reads state that"));
  CHECK_THAT(doubt(as_functor, {sized("Sides.Peeking_aloud (Stateful.Prover)")}, {}),
             Contains("reads state that"));
  CHECK_THAT(doubt(as_functor, {sized("Sides.Resetting ()")}, {}), Contains("state outside it"));
  CHECK_THAT(doubt(as_functor, {sized("Sides.Tallying ()")}, {}), Contains("reads state that"));
  CHECK(doubt("(_ : sig end)", {sized("Sides.Tallying ()")}, {}) == "");
  CHECK(doubt(as_functor, {sized("Sides.Seeding ()")}, {}) == "");
  CHECK_THAT(doubt(as_functor, {sized("Sides.Throwing ()")}, {}), Contains("defines an exception"));
  ComponentText glancing = sized("Sides.Glancing ()");
  glancing.name = "glancing";
  CHECK(doubt(as_functor, {glancing}, {}) == "");
  CHECK_THAT(doubt(as_functor + " (_ : sig end)", {glancing, counted}, {}), Contains("reads state that"));
  CHECK_THAT(doubt("", {}, {.components = {counted}}), Contains("may be linked without it"));
}

// NOLINTEND(bugprone-suspicious-missing-comma)

}  // namespace
}  // namespace authcheck::obligations
