#include "tests/obligations/linking/fixture.h"

namespace authcheck::obligations {
namespace {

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
    files.push_back(test::read_source(std::string("authentikit/") + name + ".ml"));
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
