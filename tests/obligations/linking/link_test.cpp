#include "obligations/linking/link.h"

#include <catch2/catch.hpp>

#include "tests/real_ocaml.h"

namespace authcheck::obligations {
namespace {

using Catch::Contains;
using test::source;

constexpr const char* kTree = "type tree = [ `left of string | `right of tree auth * tree auth ]\n";

/// Operations that are never run: linking looks at their interfaces.
ComponentText component(const std::string& name, const std::string& values, const std::string& digest = "") {
  const SourcePtr side = source("spec.yaml", "Sides");
  ComponentText text{name, source("spec.yaml", kTree + values), {side, side, side}};
  if (!digest.empty()) text.digests = {{source("spec.yaml", "tree"), source("spec.yaml", digest)}};
  return text;
}

struct Outcome {
  std::string verdict;  ///< "generic", "rejected: reason", "doubted: reason" or "error: cause".
  Link link;
};

Outcome link_file(const std::string& client, const std::vector<ComponentText>& components = {},
                  SpecText spec = {}) {
  spec.components.insert(spec.components.end(), components.begin(), components.end());
  for (const char* name : {"kit", "wire", "ideal", "plain", "accumulator", "stateful"}) {
    spec.sources.push_back({test::read_source(std::string("specs/lib/") + name + ".ml")});
  }
  spec.sources.push_back({source("sides.ml", R"(
    exception Refusal
    let hits = ref 0
    let digest _ = "" let other_digest _ = ""
    let leaf s = incr hits; Obj.magic s
    let size _ = raise Refusal
    module Counted () = struct let () = incr hits let size = size end
    module Resetting () = struct let () = hits := 0 let size = size end
    module Glancing () = struct let so_far = !hits let size = size end
    module Peeking (K : sig val seen : Stateful.Digests.t ref end) = struct
      let is_early = Stateful.Digests.is_empty !K.seen
      let size = size
    end
    module Peeking_aloud (K : sig val seen : Stateful.Digests.t ref end) = struct
      open struct let seen = K.seen end
      let () = print_string ""; if not (Stateful.Digests.is_empty !seen) then raise Exit
      let size = size
    end)")});
  spec.sources.push_back({source("client.ml", client)});
  ClientText text{"client", source("spec.yaml", "Client.Make"), {}};
  for (const ComponentText& used : components) text.uses.push_back(used.name);
  try {
    Link result = link(spec, resolve(spec), text);
    if (!result.objections.empty()) return {"rejected: " + result.objections[0].reason, std::move(result)};
    return {result.doubts.empty() ? "generic" : "doubted: " + result.doubts[0].reason, std::move(result)};
  } catch (const InputError& error) {
    return {std::string("error: ") + error.what(), {}};
  }
}

/// `before ;; body`, or the body alone. It may use `a` and `b` of type `string auth`, and `opened ()`.
std::string client_of(const std::string& text) {
  const std::size_t split = text.find(";;");
  const std::string before = split == std::string::npos ? "" : text.substr(0, split);
  return before + R"(
    module Make (K : Kit.AUTHENTIKIT) = struct
      open K
      let a = auth Authenticatable.string "a" and b = auth Authenticatable.string "b"
      let opened () = unauth Authenticatable.string a
    )" + text.substr(split == std::string::npos ? 0 : split + 2) +
         "\nend";
}

void expect(const std::string& verdict, std::initializer_list<const char*> texts) {
  for (const char* text : texts) {
    INFO(text);
    CHECK_THAT(link_file(client_of(text)).verdict, Catch::Matches(verdict));
  }
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long client continues on the next line.

TEST_CASE("comparison is followed to the type at which it is used") {
  expect(
      "rejected: .* compares or hashes .*",
      {"let f () = a = b",
       "type t = { eq : 'a. 'a -> 'a -> bool } let r = { eq = ( = ) } type u = t = { eq : 'a. 'a -> 'a -> "
       "bool } let use r = r.eq ;; let f () = use r a b",
       "let f () = max (1, [ Some a ]) (1, [])",
       "let f () = List.assoc_opt a []",
       "let f () = Array.mem a [||]",
       "let f () = Array.sort compare [| a; b |]",
       "let f () = Hashtbl.seeded_hash 1 a",
       "let f () = Hashtbl.replace (Hashtbl.create 1) a 0",
       "let f () = opened () = opened ()",
       "let f () = Authenticatable.(string = string)",
       "let f () = compare succ succ",
       "exception E of string auth let f () = E a = Exit",
       "type t = .. type t += T of string auth let f () = T a = T b",
       "type r = { x : int; y : inner } and inner = I of { z : string auth } let f (r : r) = r = r",
       "let same x y = x = y let twice x = same [ x ] [ x ] ;; let f () = twice a",
       "let is_a x = x = `A ;; let f () = is_a (`B a)",
       "let same (type t) (x : t) y = x = y ;; let f () = same a b",
       "let rec deep : 'a. int -> 'a -> bool = fun n x -> if n = 0 then x = x else deep (n - 1) (x, x) ;;"
       "let f () = deep 3 a",
       "let same : type t. t -> t -> bool = fun x y -> x = y ;; let f () = same a b",
       "type eq = { eq : 'a. 'a -> 'a -> bool } let r = { eq = ( = ) } ;; let f () = r.eq a b",
       "type eq = { eq : 'a. 'a -> 'a -> bool } let r = { eq = ( = ) } ;; let g { eq } = eq a b let f () = g "
       "r",
       "type eq = { mutable eq : 'a. 'a -> 'a -> bool } let r = { eq = (fun _ _ -> true) }"
       "let () = r.eq <- ( = ) ;; let f () = r.eq a b",
       "module H : sig val same : 'a -> 'a -> bool end = struct let same = ( = ) end ;; let f () = H.same a "
       "b",
       "module L : sig val mem : string auth -> string auth list -> bool end = List let f () = L.mem a []",
       "module T : sig type t val x : t end = struct type t = string auth let x = a end let f () = T.x = T.x",
       "module T : sig type t = private string auth val x : t end = struct type t = string auth let x = a "
       "end "
       "let f () = T.x = T.x",
       "module F (X : sig type t end) = struct let same (x : X.t) = x = x end ;;"
       "module G = F (struct type t = string auth end)",
       "module S = Set.Make (struct type t = string auth let compare = compare end)",
       "module S = Set.Make (struct include Stdlib type t = string auth end) let f () = S.(mem a empty)",
       "module Later (X : sig end) = struct let f () = a = b end",
       "let f () = let module M = struct let same = ( = ) end in M.same a b",
       "let ( let+ ) x f = f (x = x) let f () = let+ same = a in same",
       "let f ?(same = a = b) () = same",
       "let cell = ref (fun _ -> true) let () = cell := (fun x -> x = x) let f () = !cell a",
       "let f () = let x = Obj.magic a in x = x"});
  expect("generic",
         {"let f x = x = (1, \"\", [ Some 'c' ]) && Hashtbl.hash x > 0", "let f () = List.assoc 1 [ (1, a) ]",
          "let by (x, _) (y, _) = x - y let f l = List.(sort by (sort_uniq by (merge by l [ (1, a) ])))",
          "let f () = let t = Hashtbl.create ~random:false 1 in Hashtbl.replace t \"\" a",
          "let same x y = x = y let unused () = same succ succ ;; let f () = same 1 2",
          "module T : sig type t val x : t end = struct type t = int let x = 1 end let f () = T.x = T.x",
          "module M = Map.Make (String) let f () = M.find \"\" (M.singleton \"\" a)",
          "module S = Set.Make (struct type t = int * string auth let compare (x, _) (y, _) = x - y end) "
          "let f () = S.(union (singleton (1, a)) empty)",
          "let f items = Array.sort (fun (x, _) (y, _) -> compare (x + 0) y) items let g () = f [| (1, a) |]",
          "let f () = let q = Queue.create () in Queue.push a q; Queue.iter ignore q",
          "let f () = print_endline (Printf.sprintf \"%d\" 1)"});
}

TEST_CASE("physical equality is for immediates and cells") {
  expect("rejected: .* physical equality .*",
         {"let f (x : string) = x == x", "let f () = List.memq (Some 1) []", "let f x = x != (1, 2)",
          "let f x = x == `A ;; let g () = f (`B 1)", "let f () = a == b", "let f x = x == lazy 1",
          "type t = A | B of int let f x = x == A"});
  expect("generic", {"let f x = x == 1", "type t = A | B let f x = x != A", "let f x = x == ref a",
                     "let f (x : [ `A | `B ]) = List.memq x []", "let f x = x == [| a |]"});
}

TEST_CASE("a map or a set under an order of the client's own can show sharing") {
  expect(
      "rejected: .* physical equality .*",
      {"module M = Map.Make (struct type t = int let compare x y = (x / 2) - (y / 2) end) "
       "let f (s : string) t = M.(bindings (add 1 t (add 0 s empty)))",
       "module M = Map.Make (struct type t = int ref let compare = compare end) let f k = M.(add k a empty)",
       "let calls = ref 0 module S = Set.Make (struct type t = string let compare x y = incr calls; compare "
       "x y end) "
       "let f s = S.map Fun.id s"});
  expect("generic", {"module M = Map.Make (struct type t = int * string let compare = compare end) let f k = "
                     "M.(add k a empty)",
                     "module M = Map.Make (struct type t = int let compare x y = Int.compare y x end) let f "
                     "k = M.(add k a empty)",
                     "module M = Map.Make (Char) let f k = M.(add k a empty)",
                     "module M = Map.Make (struct type t = int let compare x y = (x / 2) - (y / 2) end) let "
                     "f k = M.(add k 1 empty)"});
}

TEST_CASE("unsealing a type does not change which program is judged") {
  expect("rejected: .* compares or hashes .*",
         {"module M : sig type t val f : x:'a -> int -> t end = "
          "struct type t = int -> int let f ~x _ = ignore (x = x); succ end ;; let f () = ignore (M.f a 0)"});
  expect("error: .*only a sealed type tells.*", {"module P : sig type 'a t val check : 'a t -> 'a -> 'a end "
                                                 "= struct type 'a t = int let check _ x = x end "
                                                 "type r = { v : string auth } type s = { v : int } "
                                                 "let f (w : r P.t) x = let y = P.check w x in y.v = y.v"});
}

TEST_CASE("the world and representations are out of reach") {
  expect("rejected: .*",
         {"let f () = Random.bool ()",
          "let seed = Random.bits () ;; let f () = seed",
          "let f () = Sys.time ()",
          "let f () = Unix.gettimeofday () > 0.",
          "let f () = read_line ()",
          "let f () = Sys.argv",
          "let f () = Gc.minor_words ()",
          "let f () = Marshal.to_string a []",
          "let f () = Obj.is_int (Obj.repr a)",
          "module O = Obj open O let f () = size (repr a)",
          "let f s = Bytes.unsafe_of_string s",
          "let f s = String.unsafe_get s 40",
          "external same : 'a -> 'a -> bool = \"%equal\"",
          "exception E of string auth let f () = Printexc.to_string (E a)",
          "let f () = Hashtbl.length (Hashtbl.create ~random:true 1)",
          "let () = Hashtbl.randomize () ;; let f () = Hashtbl.length (Hashtbl.create 1)",
          "let f () = let rec l = 1 :: l in l",
          "type t = { next : t } let rec t = { next = t }",
          "let hook = ref (fun () -> 0) let () = hook := Random.bits ;; let f () = !hook ()",
          "let hook = ref 0 let () = ignore (object initializer hook := 1 end); hook := Random.bits () ;; "
          "let f () = !hook",
          "module O = struct type t = int let compare _ _ = Random.int 2 end module S = Set.Make (O) ;;"
          "let f () = S.(mem 1 (singleton 2))"});
  expect("error: .*outside the supported OCaml.*",
         {"let f () = Mystery.inspect a", "let f () = object method m = a end",
          "let f (x : Mystery.t) : int = x",
          "let hook = ref 0 let () = ignore (object initializer hook := 1 end) ;; let f () = !hook",
          "let hook = ref 0 module M = Mystery.Run (struct let f () = incr hook end) ;; let f () = !hook"});
  expect("generic",
         {"let () = Random.self_init () let benchmark () = Unix.time () ;; let f () = Sys.int_size",
          "type f = { call : int -> int } let rec r = { call = (fun n -> if n = 0 then 0 else r.call 0) }"});
}

TEST_CASE("a cast must be the identity") {
  expect("rejected: this cast.*",
         {"let f () : string = Obj.magic a", "let f () : int auth = Obj.magic a",
          "let cast x = Obj.magic x ;; let f () : string = cast a",
          "let cast = Obj.magic let again x = cast [ x ] ;; let f () : string list = again a",
          "external cast : 'a -> 'b = \"%identity\" let f () : string = cast a",
          "let f () : string = Obj.obj (Obj.repr a)",
          "module C : sig val cast : 'a -> 'b end = struct let cast = Obj.magic end let f () = C.cast 1 + 1",
          "let cell = ref None let () = cell := Some 1 let swap (x : 'a) : 'a option = let old = !cell in "
          "cell := Some (Obj.magic x); Obj.magic old "
          "let () = ignore (swap 1) let f () = swap a",
          "let f () = let l = [ Obj.magic (ref []) ] in List.hd l := [ a ]; String.concat \"\" !(List.hd l)",
          "let f () = let l, m = let r = ref [] in ([ Obj.magic r ], !r) in "
          "List.hd l := [ a ]; String.concat \"\" (m @ !(List.hd l))"});
  expect("generic",
         {"let f () : string auth = Obj.magic a", "let f x = unauth Authenticatable.int (Obj.magic x)",
          "let cast x = Obj.magic x ;; let f () : string auth * int = (cast a, cast 1)",
          "let f () = let x = Obj.magic a in unauth Authenticatable.string x"});
}

TEST_CASE("a handler may not see a backend's exception") {
  expect("rejected: this catches .*",
         {"let f () = try opened () with _ -> return \"\"",
          "let f () = match opened () with c -> c | exception Not_found -> return \"\"",
          "exception E = Failure let f () = try opened () with E _ -> return \"\"",
          "let guard f = try Some (f ()) with Exit -> None ;; let f () = guard opened",
          "let hook = ref ignore let f () = hook := (fun () -> ignore (opened ())); try !hook () with e -> "
          "ignore e",
          "let f () = let c = lazy (opened ()) in try Lazy.force c with _ -> return \"\"",
          "exception Mine let f () = try opened () with Mine | _ -> return \"\"",
          "let f k = let call () = k () in try call () with _ -> 0"});
  expect("generic",
         {"exception Mine let f () = try opened () with Mine -> return \"\"",
          "let f l = try return (List.assoc 1 l) with Not_found -> return a",
          "let apply f x = f x let parse s = apply int_of_string s ;; let f s = try parse s with _ -> 0"});
}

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
                                   "module V (_ : sig end) : Kit.VERIFIER = " + backend}) {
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
  CHECK_THAT(link_file(client + "module Wrapped (K : Kit.VERIFIER) = struct include K "
                                "let bind c f = incr calls; bind c f end")
                 .verdict,
             Contains("rejected: calls is state"));
}

TEST_CASE("a phantom argument is no part of a value") {
  expect("generic",
         {"type 'k id = Id of string let f (x : string auth id) = x = x",
          "type 'k id = { n : int } type 'k ids = Nil | Cons of 'k id * 'k ids let f (x : exn ids) = x = x",
          "type ('k, 'v) entry = E of 'v let f (x : (int auth, int) entry list) = Hashtbl.hash x"});
  expect("rejected: .* compares or hashes .*",
         {"type ('k, 'v) entry = E of 'v let f (x : (int, int) entry * (int, int auth) entry) = x = x",
          "type ('k, 'v) entry = E of 'v let f (x : (int, int auth) entry * (int, int) entry) = x = x",
          "type ('a, 'b) swap = Last of 'a | Turn of ('b, 'a) swap let f (x : (int, int auth) swap) = x = x",
          "type 'a box = Box of { content : 'a } let f (x : int auth box) = x = x"});
}

// NOLINTEND(bugprone-suspicious-missing-comma)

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
      spec.backend = {side("Plain.Prover"), side("Plain.Verifier"), side("Ideal")};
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
  ComponentText glancing = sized("Sides.Glancing ()");
  glancing.name = "glancing";
  CHECK(doubt(as_functor, {glancing}, {}) == "");
  CHECK_THAT(doubt(as_functor + " (_ : sig end)", {glancing, counted}, {}), Contains("reads state that"));
  CHECK_THAT(doubt("", {}, {.components = {counted}}), Contains("may be linked without it"));
}

TEST_CASE("a functor's cell has one type, wherever the functor is first applied") {
  const std::string cell = "module U = struct end module Cell (_ : sig end) = struct let r = ref [] end ";
  const std::string staged =
      "module U = struct end module Cell (_ : sig end) (_ : sig end) = struct let r = ref [] end ";
  const std::string hidden =
      "module U = struct end module Cell (_ : sig end) = struct open struct let r = ref [] end module Get () "
      "= struct let r = r end end ";
  const std::string leak = " let r = N.r let leak () = r := [ a ]; Hashtbl.hash !r";
  for (const std::string& text :
       {hidden + "let first () = let module M = Cell (U) in () module M = Cell (U) module N = M.Get ()",
        cell + "let first () = let module M = Cell (U) in () module N = Cell (U)",
        staged + "let first () = let module M = Cell (U) (U) in () module N = Cell (U) (U)"}) {
    CAPTURE(text);
    CHECK_THAT(link_file(client_of(text + leak)).verdict, Contains("compares or hashes"));
  }
}

TEST_CASE("a type is hashed in one way") {
  const ComponentText maker = component("maker", "val leaf : string -> tree auth", "Sides.digest");
  const std::string head = "module Make (K : Kit.AUTHENTIKIT) (_ : sig end) ";
  const auto with = [&](const std::string& body) {
    return link_file(head + "= struct open K open Authenticatable " + kTree + body + " end", {maker}).verdict;
  };
  CHECK(with("let f (t : tree auth) = K.auth (pair auth int) (t, 1)") == "generic");
  CHECK_THAT(with("let f (t : tree) = K.auth (sum string (pair auth auth)) t"), Contains("digests:"));
  CHECK_THAT(with("let get e t = unauth e t let f (t : tree auth) = get (sum string (pair auth auth)) t"),
             Contains("digests:"));
  CHECK_THAT(with("let leaf s = K.auth (sum string (pair auth auth)) (`left s)"), Contains("digests:"));
  CHECK_THAT(with("let f () = !Sides.hits"), Contains("is state"));

  const auto beside = [&](const std::string& digest) {
    return link_file(head + "(_ : sig end) = struct end",
                     {maker, component("sized", "val size : tree auth list -> int m", digest)})
        .verdict;
  };
  CHECK(beside("Sides.digest") == "generic");
  CHECK_THAT(beside("Sides.other_digest"), Contains("sized hashes the type tree by Sides.other_digest"));
  CHECK_THAT(beside(""), Contains("but sized hashes it by the backend's evidence"));

  const ComponentText boxed = component("boxed", R"(type 'a box = { content : 'a; root : tree auth }
    type boxes = [ `None | `Inside of boxes box ] val size : boxes box -> int m)");
  CHECK_THAT(link_file(head + "(_ : sig end) = struct end", {maker, boxed}).verdict,
             Contains("but boxed hashes it by the backend's evidence"));
}

TEST_CASE("an objection names the place, the type and the chain of calls") {
  const Link link = link_file(
                        "let same x y = x = y\nlet twice x = same x x\n"
                        "module Make (K : Kit.AUTHENTIKIT) = struct\nlet f (x : int K.auth) = twice x end")
                        .link;
  const Objection& objection = link.objections.at(0);
  CHECK(to_string(objection.location) == "client.ml:4:26");
  CHECK_THAT(objection.reason, Contains("int auth"));
  REQUIRE(objection.chain.size() == 2);
  CHECK(objection.chain[0].name == "same");
  CHECK(objection.chain[1].location.line == 1);
}

TEST_CASE("an exported polymorphic comparison is an assumption on the callers") {
  CHECK_THAT(link_file(client_of("let same x y = x = y")).link.assumptions.at(0),
             Contains("polymorphic same"));
}

TEST_CASE("the example structures link, and agree with a model on all three sides") {
  std::vector<SourcePtr> files;
  SpecText spec;
  for (const char* name : {"kit", "wire", "plain", "ideal"})
    files.push_back(test::read_source(std::string("specs/lib/") + name + ".ml"));
  for (const char* name : {"merkle_tree", "search_tree", "red_black", "skip_list"}) {
    files.push_back(test::read_source(std::string("examples/structures/") + name + ".ml"));
  }
  for (const SourcePtr& file : files) spec.sources.push_back({file});
  const Resolved resolved = resolve(spec);
  for (const char* functor : {"Merkle_tree.Make", "Search_tree.Make", "Red_black.Make", "Skip_list.Make"}) {
    const Link result = link(spec, resolved, {"example", source("spec.yaml", functor), {}});
    CHECK(result.objections.empty());
    CHECK(result.assumptions.empty());
  }
  files.push_back(test::read_source("tests/obligations/linking/exercise_structures.ml"));
  CHECK(test::run_with_ocamlc(files).output == "ok");
}

}  // namespace
}  // namespace authcheck::obligations
