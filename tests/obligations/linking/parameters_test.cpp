// What a client's signatures may ask of the backend and the components.
#include "tests/obligations/linking/fixture.h"

namespace authcheck::obligations {
namespace {

TEST_CASE("the backend's types may have any names, and stay abstract") {
  const std::string renamed = R"(
    module type S = sig
      type 'a sealed type 'a job type 'a codec type text = string sealed
      val return : 'a -> 'a job
      module Authenticatable : sig val string : string codec end
      val unauth : 'a codec -> 'a sealed -> 'a job
    end )";
  CHECK(link_file(renamed +
                  "module Make (K : S) = struct let f (t : K.text) = K.(unauth Authenticatable.string t) end")
            .verdict == "generic");
  CHECK(link_file(renamed + "module Make : functor (K : S) -> sig type t val f : t -> t K.job end = "
                            "functor (K : S) -> struct type t = int let f = K.return end")
            .verdict == "generic");
  CHECK(link_file(R"(module Make (K : sig
      type 'a auth type 'a m type 'a evi type 'a t
      val return : 'a -> 'a t
      val auth : 'a evi -> 'a -> 'a m
      val unauth : 'a evi -> 'a m -> 'a t
      module Authenticatable : sig val int : int evi end
    end) = struct let f n = K.(unauth Authenticatable.int (auth Authenticatable.int n)) end)")
            .verdict == "generic");
  for (const char* asked : {"with type 'a m = unit -> 'a", "with type 'a Authenticatable.evi = unit",
                            "val return : 'a -> 'b m", "with type 'a auth = private string"}) {
    INFO(asked);
    CHECK_THAT(
        link_file(std::string("module Make (K : sig include Kit.AUTHENTIKIT ") + asked + " end) = struct end")
            .verdict,
        Contains("rejected: the client asks more"));
  }
  CHECK_THAT(link_file("module Make (K : sig type +'a auth end) = struct let f (x : [ `A ] K.auth) = (x :> [ "
                       "`A | `B ] K.auth) end")
                 .verdict,
             Contains("rejected: with its parameters"));
  CHECK_THAT(link_file("module Make = struct end").verdict, Contains("error: the client takes 0"));
}

TEST_CASE("a member that no interface covers counts only if it is used") {
  const auto [member, use] = GENERATE(table<std::string, std::string>({
      {"val run : 'a m -> 'a", "let f c = K.run c"},
      {"val side : string", "open K let f () = side"},
      {"type state val depth : state -> int",
       "module L : sig val depth : K.state -> int end = K let f = L.depth"},
      {"exception Reject", "let f () = raise K.Reject"},
      {"exception Reject", "let f = function K.Reject -> 1 | _ -> 0"},
      {"module Extra : sig val peek : 'a auth -> 'a end", "let f = K.Extra.peek"},
      {"module Wire : sig end with module Wire = Wire", "let f = K.Wire.Writer.int"},
      {"module Wire : module type of Wire", "let f = K.Wire.Writer.int"},
      {"val map : 'a m -> ('a -> 'b) -> 'b m", "let f = K.map"},
  }));
  CAPTURE(member, use);
  const std::size_t with = std::min(member.find(" with"), member.size());
  const std::string head = "module Make (K : sig include Kit.AUTHENTIKIT " + member.substr(0, with) + " end" +
                           member.substr(with) + ") = struct ";
  CHECK(link_file(head + "let f = K.return end").verdict == "generic");
  CHECK(link_file(head + "include K end").verdict == "generic");
  CHECK_THAT(link_file(head + use + " end").verdict, Contains("rejected: the client uses"));
}

TEST_CASE("a functor in a client's signature may be passed on, but not applied") {
  const std::string head =
      "module Make (K : sig include Kit.AUTHENTIKIT module F () : sig val n : int end end) = struct ";
  CHECK(link_file(head + "include K end").verdict == "generic");
  CHECK_THAT(link_file(head + "module M = K.F () let n = M.n end").verdict,
             Contains("the parameter's member F"));
}

TEST_CASE("a backend's further values link only if they are known to be related") {
  const auto verdict = [](const std::string& members, const std::string& body) {
    SpecText spec;
    if (!members.empty()) {
      const auto side = [&](const std::string& base) {
        return source("spec.yaml", "struct include " + base + " " + members + " end");
      };
      spec.backend = {side("Accumulator.Prover"), side("Plain.Verifier"), side("Ideal")};
    }
    return link_file(R"(module Make (K : sig include Kit.AUTHENTIKIT
        val ( >>= ) : 'a m -> ('a -> 'b m) -> 'b m val ( let* ) : 'a m -> ('a -> 'b m) -> 'b m
        val ( let+ ) : 'a m -> ('a -> 'b) -> 'b m val map : ('a -> 'b) -> 'a m -> 'b m end) = struct open K )" +
                         body + " end",
                     {}, spec)
        .verdict;
  };
  CHECK(verdict("", "let f c = let* x = c >>= return in let+ y = map succ c in x + y") == "generic");
  CHECK_THAT(verdict("", "let f c = try map succ c with _ -> c"), Contains("rejected: this catches"));
  CHECK(verdict("let ( >>= ) = bind", "let f c = c >>= return") == "generic");
  CHECK_THAT(verdict("let ( >>= ) = bind", "let f c = try c >>= return with _ -> c"),
             Contains("this catches"));
  CHECK_THAT(verdict("let ( >>= ) = bind", "let f c = map succ c"),
             Contains("rejected: the client uses map"));
  CHECK_THAT(verdict("let ( >>= ) c f = bind c (fun _ -> bind c f)", "let f c = c >>= return"),
             Contains("doubted: the client uses the backend's >>="));
}

TEST_CASE("a component is a module or a functor of the backend, at its interface") {
  const ComponentText sized = component("sized", "val size : tree auth -> int m");
  const std::string tree = "type tree = [ `left of string | `right of tree K.auth * tree K.auth ] ";
  const auto with = [&](const std::string& parameter, const std::string& body) {
    return link_file("module Make (K : Kit.AUTHENTIKIT) (C : " + parameter + ") = struct " + body + " end",
                     {sized});
  };
  const std::string plain = "sig " + tree + "val size : tree K.auth -> int K.m end";
  const Outcome calling = with(plain, "let f t = C.size t");
  CHECK(calling.verdict == "generic");
  CHECK(calling.link.calls.size() == 1);
  CHECK(with(plain, "").link.calls.empty());
  CHECK_THAT(with(plain, "let f () = !Sides.hits").verdict,
             Contains("doubted: Sides.hits is state that Sides.Counted"));
  CHECK_THAT(with(plain, "let f t = try C.size t with Sides.Refusal -> K.return 0").verdict,
             Contains("catches Refusal"));

  const std::string sealed = "sig type t val size : t K.auth -> int K.m end";
  CHECK(with(sealed, tree + "let f (t : tree K.auth) = C.size (Obj.magic t)").verdict == "generic");
  CHECK_THAT(with(sealed, "let f (t : int K.auth) = C.size (Obj.magic t)").verdict, Contains("this cast"));
  CHECK_THAT(with(sealed, "let f (t : C.t) = t = t").verdict, Contains("compares"));
  const std::string wider = "sig val size : 'a K.auth -> int K.m type t val other : t end";
  CHECK(with(wider, "").verdict == "generic");
  CHECK_THAT(with(wider, "let f = C.size").verdict, Contains("component sized has at another type"));
  CHECK_THAT(with(wider, "let f = C.other").verdict, Contains("component sized does not have"));

  const std::string functor = "functor (K : Kit.AUTHENTIKIT) -> " + plain;
  CHECK(with(functor, "module D = C (K) let f t = D.size t").verdict == "generic");
  CHECK_THAT(with(functor, "module D = C (Plain.Prover)").verdict, Contains("not the backend"));
  CHECK_THAT(with(functor, "module D = C (struct include K let return = return end)").verdict,
             Contains("not the backend"));
}

}  // namespace
}  // namespace authcheck::obligations
