(* Corners of the language in which a front end can part from the compiler. *)

open Check

type mixed = A | B of int | C | D of int * int | E of (int * int) | F
type first = { a : int; b : int }
type second = { b : string; a : string; c : int }
type cell = { mutable left : int option; right : int }
type colour = [ `Red | `Green ]
type poly = { apply : 'a. 'a -> 'a }
type open_type = ..
type open_type += One | Two of int

exception Record of { code : int; text : string }

module Shadowing = struct
  type t = C | A

  let x = 1
  let f () = x
  let x = 2

  module N = struct let y = x end
  open N
  let y = y + 1
end

module Sealed : sig
  val z : int
  external plus : int -> int -> int = "%addint"
  val w : int
end = struct
  let w = 1
  external plus : int -> int -> int = "%addint"
  let z = 2
end

module type SIZED = sig val size : int end

module Fresh () = struct let cell = ref 0 end
module Curried (X : SIZED) (Y : SIZED) = struct let size = noted X.size - Y.size end

let ( let+ ) a f = f (a + 1)
let ( +! ) a b = (10 * a) + b
let ( **! ) a b = (10 * a) + b
let ( !! ) a = a + 1
let ( .%() ) l i = List.nth l i
let ordered ~x ~y = (x, y)
let optional ?(x = noted 1) ?(y = noted 2) z = (x, y, z)
let between a ?(x = noted 0) b = a + x + b
let ignoring (f : int -> int * int * int) = f 3

let cases =
  [
    case (fun () -> match (noted 1, noted 2, noted 3) with 0, _, _ -> 0 | a, b, c -> a + b + c);
    case (fun () -> match noted 1, noted 2 with (0, _) as both -> both | both -> both);
    case (fun () -> match noted 1, noted 2 with a, b -> a + b | exception Exit -> 0);
    case (fun () -> let a, (b, c) = (noted 1, (noted 2, noted 3)) in a + b + c);
    case (fun () -> let a = noted 1 and b = noted 2 and c = noted 3 in (a, b, c));
    case (fun () -> ordered ~y:(noted 1) ~x:(noted 2));
    case (fun () -> let f = ordered ~y:(noted 1) in note 0; (f ~x:2, f ~x:3));
    case (fun () -> (optional 3, optional ~y:4 3, ignoring optional));
    case (fun () -> let f = optional ~x:5 in note 0; (f 3, f 4));
    case (fun () -> let f = between 1 in note 7; (f 2, f ~x:3 4));
    case (fun () -> noted 1 |> (note 2; succ));
    case (fun () -> (note 2; succ) @@ noted 1);
    case (fun () -> ((noted 1 > noted 2), (noted 3 <> noted 4), min (noted 5) (noted 6), (noted "a").[noted 0]));
    case (fun () -> let r = ref 0 in (note 1; r) := noted 2; !r);
    case (fun () -> let a = [| 0 |] in (note 1; a).(noted 0) <- noted 2; a.(0));
    case (fun () -> { (note 1; ({ a = 1; b = 2 } : first)) with b = noted 3 });
    case (fun () -> let r = { a = "x"; b = "y"; c = 0 } and (f : first) = { b = 1; a = 2 } in (r, r.a, f.a, f));
    case (fun () -> [ A; B 1; C; D (1, 2); E (1, 2); F ]);
    each [ A; B 1; C; D (1, 2); E (3, 4); F ] (function D _ -> 1 | E (a, _) -> a | A | F -> 2 | B _ | C -> 0);
    each [ (1, 2); (2, 1); (1, 1) ] (function (1, x | x, 1) when odd x -> x | _ -> -1);
    each [ (1, 2); (0, 5) ] (fun ((0, x) | (x, _)) -> x);
    each [ `Red; `Green; `Blue ] (function #colour as c -> Some c | `Blue -> None);
    each [ [||]; [| 1 |]; [| 1; 2 |] ] (function [||] -> 0 | [| a |] -> a | _ -> -1);
    case (fun () -> let c = { left = Some 1; right = 2 } in let f { left; _ } = fun () -> left in let g = f c in c.left <- None; g ());
    case (fun () -> let p = { apply = (fun x -> x) } in (p.apply 1, p.apply "a"));
    each [ One; Two 2 ] (function Two n -> n | One -> 1 | _ -> 0);
    case (fun () -> try raise (Record { text = "t"; code = 1 }) with Record r -> (r.code, r.text));
    case (fun () -> Shadowing.(f (), x, y, N.y, C, A));
    case (fun () -> Sealed.(z, w));
    case (fun () -> let module M = Fresh () in let module N = Fresh () in incr M.cell; (!M.cell, !N.cell));
    case (fun () -> let module M = Curried (struct let size = noted 1 end) (struct let size = noted 2 end) in M.size);
    case (fun () -> let+ a = 1 in let+ b = a in (a, b));
    case (fun () -> (1 +! 2 +! 3, 1 **! 2 **! 3, 1 +! 2 * 3, !!1 * 2, [ 4; 5 ].%(1)));
    case (fun () -> let ( + ) = ( - ) and ( && ) a b = b in (3 + 1, noted false && noted true));
    case (fun () -> let module String = struct let get _ i = i end in "a".[5]);
    case (fun () -> (-4611686018427387904, 0x7fff_ffff_ffff_ffff, 4611686018427387904, - (- 1), -0x1));
    case (fun () -> let l = lazy (noted 1) in note 0; Lazy.force l + Lazy.force l);
    case (fun () -> if false then if true then note 1 else note 2; note 3);
    case (fun () -> let rec f = function 0 -> [] | n -> n :: g (n - 1) and g n = f n and k = 3 in f k);
    case (fun () -> let f (type t) (x : t) : t = x in (f 1, (`Red :> colour)));
    case (fun () -> try assert false with Assert_failure (_, _, _) -> 1);
    case (fun () -> (Array.iter Obj.magic [| 3 |], Seq.iter Obj.magic (Seq.return 3), List.iter Obj.magic [ 3 ]));
    case (fun () -> let q = Queue.create () in Queue.add 3 q; Queue.iter Obj.magic q);
    case (fun () -> let t = Hashtbl.create 1 in Hashtbl.add t 0 3; Hashtbl.iter (fun _ -> Obj.magic) t);
    case (fun () -> let b = Obj.magic (noted 2) in (b && true, true && b, false || b, if b then true else false));
  ]
