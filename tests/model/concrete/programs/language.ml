(* The language: application, patterns, exceptions, loops, records and modules. *)

open Check

type point = { x : int; mutable y : int; z : int }
type tree = Leaf | Node of tree * int * tree | Tagged of { mutable weight : int; inner : tree } | Pair of (int * int)

exception Empty
exception Two of int * string
exception Boxed of (int * string)
exception Alias = Two

let three a b c = (a, b, c)
let staged a = note "first"; fun b -> note "second"; fun c -> (a, b, c)
let labelled ~a ?(b = noted 5) ?c () = (a, b, c)
let rec even n = n = 0 || uneven (n - 1) and uneven n = n <> 0 && even (n - 1)
let ( let* ) = Option.bind
let ( and* ) a b = match (a, b) with Some a, Some b -> Some (a, b) | _ -> None

module type COUNTER = sig
  exception Full

  val next : unit -> int
end

module Counter (Limit : sig val limit : int end) : COUNTER = struct
  exception Full

  let hidden = ref (noted 0)
  let next () = if !hidden = Limit.limit then raise Full else (incr hidden; !hidden)
end

module Base = struct
  let a = 1
  let b = 2
  let a = a + b

  module Inner = struct let c = 4 let d = 5 end
end

module Extended = struct
  include Base

  let b = a * 10
end

module Narrow : sig module Inner : sig val d : int end val b : int end = Extended
module Twice (F : functor (L : sig val limit : int end) -> COUNTER) = struct
  module One = F (struct let other = 0 let limit = 1 end)
  module Two = F (struct let limit = 2 end)
end

let trees = [ Leaf; Node (Leaf, 1, Leaf); Node (Node (Leaf, 2, Leaf), 0, Leaf); Tagged { weight = 3; inner = Leaf }; Pair (1, 2) ]

let cases =
  [
    case (fun () -> three (noted 1) (noted 2) (noted 3));
    case (fun () -> (note 0; three) (noted 1) (noted 2) (noted 3));
    case (fun () -> let f = three (noted 1) in let g = f (noted 2) in (g 3, g 4, f 5 6));
    case (fun () -> staged (noted 1) (noted 2) (noted 3));
    case (fun () -> let f = staged 1 in (f 2 3, f 4 5));
    case (fun () -> (noted 1, [ noted 2; noted 3 ], Some (noted 4), noted 5 + noted 6));
    case (fun () -> let p = { z = noted 3; x = noted 1; y = noted 2 } in (p.x, p.y, p.z));
    case (fun () -> let p = { x = 1; y = 2; z = 3 } in let q = { p with z = noted 4 } in q.y <- 7; (p.y, q.x, q.y, q.z));
    case (fun () -> let p = { x = 1; y = 2; z = 3 } in (note 0; p).y <- noted 1; let { y; _ } = p in p.y <- 5; y);
    case (fun () -> (labelled ~a:1 (), labelled ~c:3 ~a:1 (), labelled ?b:(Some 2) () ~a:1));
    case (fun () -> let f = labelled ~c:(noted 3) in (f ~a:1 (), f ~b:2 ~a:4 ()));
    case (fun () -> (even 100_001, uneven 7));
    each2 options options (fun a b -> let* a = a and* b = b in let* c = half (a + b) in Some (a, b, c));
    each trees (function
      | Node (Leaf, n, _) | Node (Node (_, n, _), _, _) when odd n -> n
      | Node ((Node _ as left), _, _) -> note left; 10
      | Tagged t -> t.weight
      | Pair p -> fst p
      | Leaf | Node _ -> -1);
    case (fun () -> match Tagged { weight = 1; inner = Leaf } with
        | Tagged t as all -> t.weight <- 2; all = Tagged { weight = 2; inner = Leaf }
        | _ -> false);
    each chars (function 'a' .. 'z' | 'A' .. 'Z' -> 1 | '\000' -> 2 | _ -> 3);
    each strings (function "" -> 0 | "a" | "B" -> 1 | s -> String.length s);
    each ints (function -1 -> 0 | 0 | 1 -> 1 | 0xff -> 2 | _ -> 3);
    each [ `A; `B 1; `C (1, 2) ] (function `C (a, b) -> a + b | `A | `B _ -> 0);
    each lists (fun l -> try (match l with [ a ] -> a | _ :: b :: _ when b > 0 -> b) with Match_failure _ -> -1);
    each options (fun o -> try let (Some a) = o in a with Match_failure _ -> -1);
    each bools (fun b -> try assert b; 1 with Assert_failure _ -> 0);
    each [ Empty; Two (1, "a"); Boxed (1, "a"); Alias (2, "b"); Exit ] (fun e ->
        try raise e with Empty -> 0 | Two (n, _) when n > 1 -> n | Boxed pair -> fst pair);
    each bools (fun b -> match if b then raise Exit else 1 with n -> raise Exit | exception Exit -> 2);
    case (fun () ->
        let make () = let exception Local in (Local, function Local -> true | _ -> false) in
        let e, is_e = make () and _, is_other = make () in
        (is_e e, is_other e));
    each2 [ 0; 2 ] [ 0; 2 ] (fun a b -> for i = noted a to noted b do note i done; for i = a downto b do note i done);
    case (fun () -> for i = max_int - 1 to max_int do note i done; for i = min_int + 1 downto min_int do note i done);
    case (fun () -> let l = ref [] in for i = 1 to 3 do l := (fun () -> i) :: !l done; List.map (fun f -> f ()) !l);
    case (fun () -> let n = ref 0 in while !n < 20_000 do incr n done; !n);
    case (fun () -> let a = [| noted 1; noted 2 |] in a.(0) <- a.(1) + 1; Array.to_list a);
    case (fun () -> (Base.a, Extended.a, Extended.b, Narrow.b, Narrow.Inner.d, Base.(Inner.(a + c))));
    case (fun () ->
        let module T = Twice (Counter) in
        note (T.One.next (), T.Two.next ());
        try T.One.next () with T.Two.Full -> -2 | T.One.Full -> -1);
    case (fun () -> ("\065\x41\o101\n\ \
                      b", {|\n|}, {id|"|}|id}, '\x7f', 0b11 + 0o17 + 1_000, -1 - -1, "\u{e9}"));
    case (fun () -> (1 + 2 * 3 - 4 / 2, 2 lsl 1 lsl 2, 1 :: [ 2 ] @ [ 3 ], - 2 * 3, not true || true, if true then 1 else 2 + 3));
  ]
