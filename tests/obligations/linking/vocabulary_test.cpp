// What a client's files name or offer without the type checker's following it.
#include <catch2/catch.hpp>

#include "obligations/linking/link.h"
#include "obligations/resolve/resolve.h"
#include "tests/real_ocaml.h"

namespace authcheck::obligations {
namespace {

/// "generic", or the first thing that stands against the client `Make`.
std::string standing_of(const std::string& file) {
  SpecText spec;
  spec.sources = {{test::read_source("authentikit/kit.ml")}, {test::source("client.ml", file)}};
  try {
    const Link result = link(spec, resolve(spec), {"client", test::source("spec.yaml", "Client.Make"), {}});
    if (!result.objections.empty()) return "rejected: " + result.objections[0].reason;
    return result.doubts.empty() ? "generic" : "unknown: " + result.doubts[0].reason;
  } catch (const InputError& error) {
    return std::string("error: ") + error.what();
  }
}

std::string before_table(const std::string& items) {
  return standing_of(
      items +
      " module Make (K : Kit.AUTHENTIKIT) = struct let f () = Hashtbl.length (Hashtbl.of_seq Seq.empty) end");
}

TEST_CASE("Hashtbl.randomize is found wherever it stands, and however it is spelt") {
  const std::string items = GENERATE(
      "let () = Lib.call Hashtbl.randomize", "let () = Lib.call Stdlib.Hashtbl.(randomize)",
      "open Hashtbl let _ = object val v = randomize () end",
      "module H = Hashtbl let () = Lib.call H.randomize",
      "let () = Lib.call (let module H = Hashtbl in H.randomize)", "let () = MoreLabels.Hashtbl.randomize ()",
      "let () = Stdlib__Hashtbl.randomize ()", "open MoreLabels.Hashtbl let () = randomize ()",
      "module H : sig val randomize : unit -> unit end = Hashtbl let () = H.randomize ()",
      "module F () = struct let () = Hashtbl.randomize () end let () = Lib.call (let module _ = F () in ())");
  CAPTURE(items);
  const std::string scoped = "module Setup = struct " + items + " end";
  CHECK_THAT(before_table(scoped), Catch::Matches("(rejected|unknown): .*randomize.*"));
}

TEST_CASE("refused text that does not randomize leaves a client's table alone") {
  CHECK(before_table("let () = Lib.call (Hashtbl.(create 1) : (int, int) Hashtbl.t)") == "generic");
  CHECK(before_table("let randomize () = () let () = Format.printf \"%t\" (fun _ -> randomize ())") ==
        "generic");
}

TEST_CASE("a client whose exports are not all understood is not generic") {
  const auto client = [](const std::string& seal, const std::string& items) {
    return standing_of("module Make (K : Kit.AUTHENTIKIT) " + seal + " = struct " + items + " end");
  };
  const std::string order = "sig val compare : int K.auth -> int K.auth -> int end";
  CHECK_THAT(client(": " + order, "let compare = compare include ListLabels"), Catch::Contains("ListLabels"));
  CHECK_THAT(client("", "module M : " + order + " = Lib"), Catch::StartsWith("error"));
  CHECK_THAT(client("", "include Unix"), Catch::Contains("Unix"));
  CHECK_THAT(client("", "include Random"), Catch::StartsWith("rejected") && Catch::Contains("Random."));
  CHECK(client(": sig val f : int -> int end", "include Random let f = succ") == "generic");
  CHECK(client("", "type t = A [@@deriving ord, show] type u = t list [@@deriving ord]") == "generic");
  const std::string derived = GENERATE("type t = A of (int K.auth [@compare Stdlib.compare])",
                                       "type u = int K.auth let compare_u = compare type t = u list");
  CHECK_THAT(client("", derived + " [@@deriving ord]"), Catch::Contains("[@@deriving]"));
  CHECK(client(": sig type t end", derived + " [@@deriving ord]") == "generic");
}

TEST_CASE("a derived signature does not hide the instance of a comparison") {
  const std::string head = "module Make (K : Kit.AUTHENTIKIT) : sig type t [@@deriving ord] end = struct ";
  CHECK_THAT(standing_of(head + "type t = int K.auth let compare = compare end"),
             Catch::Contains("offers compare"));
  CHECK(standing_of(head + "type t = int list [@@deriving ord] end") == "generic");
}

TEST_CASE("a client is not generic if start-up code may change its constant by a cast") {
  const std::string client =
      "let n = Some (succ 1) module Make (K : Kit.AUTHENTIKIT) = struct let f () = K.return n end ";
  CHECK_THAT(standing_of(client + "let () = Obj.magic n := Random.int 9"), Catch::Contains("through a cast"));
  CHECK(standing_of(client + "let () = print_int (Option.get n + Random.int 9)") == "generic");
}

}  // namespace
}  // namespace authcheck::obligations
