(* A constructor of several types means the last one, unless inference knows better by then. The order of [A]
   and [B] shows which is meant, and so how polymorphic a name is, and in which order the parts are typed. *)

open Check

module First = struct type t = A | B end
module Last = struct type t = B | A end

type first = First.t = A | B
type last = Last.t = B | A
type 'x pair = { x : 'x; y : 'x }
type 'x counted = { mutable count : int; apply : 'x -> 'x }
type 'x items = { items : 'x list }
type 'x continued = ('x -> unit) -> unit
type 'x wrapped = { continued : 'x continued }

module Hidden : sig
  type 'x t = private Nothing | Just of 'x
  val nothing : 'x t
end = struct
  type 'x t = Nothing | Just of 'x
  let nothing = Nothing
end

(* A type that is replaced leaves no constructor and no field. *)
module Replaced = struct
  include First
  include struct type u = { y : int; x : int } end
  type t = int
  type u = int
end

let cell = ref 0
let counted = { count = 0; apply = succ }
let labelled ?first:_ () ~second:_ x = x
let in_list (_ : 'x list) (x : 'x) y = x < y
let in_option (_ : 'x option) (x : 'x) y = x < y
let in_options (_ : 'x option list) (x : 'x) y = x < y
let in_continued (_ : 'x continued) (x : 'x) y = x < y
let in_hidden (_ : 'x Hidden.t) (x : 'x) y = x < y

let cases =
  [
    case (fun () -> match fun x -> x with id -> ignore (id First.A); id A < id B);
    case (fun () -> match Fun.id (fun x -> x) with id -> ignore (id First.A); id A < id B);
    case (fun () -> match (0, fun x -> x) with _, id -> ignore (id First.A); id A < id B);
    case (fun () -> let id = ignore 0; fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let id = let _ = ignore 0 in fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let id = let _ = 0 in fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let _, id = (true && true, fun x -> x) in ignore (id First.A); id A < id B);
    case (fun () -> let _, id = (true || true, fun x -> x) in ignore (id First.A); id A < id B);
    case (fun () -> let _, id = (assert true, fun x -> x) in ignore (id First.A); id A < id B);
    case (fun () -> let _, id = (assert (Fun.id true), fun x -> x) in ignore (id First.A); id A < id B);
    case (fun () -> let id = if true then fun x -> x else raise Exit in ignore (id First.A); id A < id B);
    case (fun () -> let id = let module M = struct ;; ignore 0 end in fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let id = let module M = struct let _ = ignore 0 end in fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let id = match cell with _ when true -> (fun x -> x) | { contents = _ } -> fun x -> x in ignore (id First.A); id A < id B);
    case (fun () -> let { apply = id; _ } = { counted with apply = (fun x -> x) } in ignore (id First.A); id A < id B);
    case (fun () -> let f = labelled ~first:1 ~second:2 in ignore (f () First.A); f () A < f () B);
    case (fun () -> let f = labelled ~second:2 in ignore (f () First.A); f () A < f () B);
    case (fun () -> let l = Fun.id (lazy []) in ignore (First.A :: Lazy.force l); in_list (Lazy.force l) A B);
    case (fun () -> let c = Fun.id (ignore : _ continued) in ignore (in_continued c First.A A); in_continued c A B);
    case (fun () -> let w = Fun.id { continued = ignore } in ignore (in_continued w.continued First.A A); in_continued w.continued A B);
    case (fun () -> let h = Fun.id Hidden.nothing in ignore (in_hidden h First.A A); in_hidden h A B);
    case (fun () -> (function None as o -> ignore (in_option o First.A A); in_option o A B | Some () -> true) None);
    case (fun () -> match ([ None ] : first option list) with [ None ] as l -> in_options l A B | _ -> true);
    case (fun () -> match ({ items = [] } : first items) with { items = [] } as r -> in_list r.items A B | _ -> true);
    case (fun () -> let (Last.(A | B) as x) = First.A in x < B);
    case (fun () -> let[@warning "-a"] (Last.(A | B) as x) = First.(A) in x < B);
    case (fun () -> (function { y = Last.(A | B) as y; x = First.(A | B) as x } -> x < y) { x = A; y = B });
    case (fun () -> let open Replaced in (A < B, { x = 0; y = 1 } < { x = 1; y = 0 }));
  ]
