(* A perfect tree is one of RFC 9162 whose last index is all ones. *)
open Lemmas
open Slots
open Ideal

let rec subtree path t = match path with
  | [] -> t
  | right :: above -> ( match subtree above t with Node (l, r) -> if right then r else l | leaf -> leaf)

let below_root path right l r =
  ensures (subtree (path @ [ right ]) (Node (l, r)) = subtree path (if right then r else l)); decreases (size path)

let rec ones last depth = if depth <= 0 then last = 0 else last > 0 && last land 1 = 1 && ones (last / 2) (depth - 1)
let one_last a b depth = requires (ones a depth && ones b depth); ensures (a = b); decreases depth

let rec counts depth t n =
  requires (perfect depth t && n = List.length (items t)); ensures (0 < n && is_power n && ones (n - 1) depth); decreases (size t);
  match t with
  | Leaf _ -> ()
  | Node (l, r) ->
      let a = List.length (items l) and b = List.length (items r) in
      counts (depth - 1) l a; counts (depth - 1) r b; one_last (a - 1) (b - 1) (depth - 1)

let rec finds depth t n i =
  requires (perfect depth t && n = List.length (items t) && 0 <= i && i < n); decreases (size t);
  ensures (subtree (turns i (n - 1)) t = Leaf (List.nth (items t) i));
  match t with
  | Leaf _ -> ()
  | Node (l, r) ->
      let a = List.length (items l) and b = List.length (items r) in
      counts (depth - 1) l a; counts (depth - 1) r b; one_last (a - 1) (b - 1) (depth - 1); turns_split i (n - 1) a;
      if i < a then finds (depth - 1) l a i else finds (depth - 1) r b (i - a)

let rec climbs t depth last below at siblings =
  let up : string * int -> string -> string * int = local Verifier.holds "up" in
  let run = List.fold_left up (below, at) siblings and here = digest "tree" (subtree (turns at last) t) in
  requires (real (run, digest "tree" t) && run = (digest "tree" t, 0) && 0 <= at && String.length below = 32);
  requires (depth = List.length siblings && ones last depth); ensures (at <= last && real here && here = below); decreases depth;
  match siblings with s :: rest -> climbs t (depth - 1) (last / 2) (fst (up (below, at) s)) (at / 2) rest | [] -> ()

let secure depth at item t siblings =
  let n = List.length (items t) in
  proves "security"; counts depth t n; climbs t depth (n - 1) (Verifier.digest (Leaf item)) at siblings; finds depth t n at
