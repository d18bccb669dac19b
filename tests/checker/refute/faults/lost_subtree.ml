(* Adding a key that is there drops the keys above it. *)

type t = Tip | Bin of t * int * t

let rec mem key = function Tip -> false | Bin (l, k, r) -> key = k || mem key (if key < k then l else r)

let rec add key = function
  | Tip -> Bin (Tip, key, Tip)
  | Bin (l, k, r) when key = k -> Bin (l, k, (*<*) Tip (*> r *))
  | Bin (l, k, r) -> if key < k then Bin (add key l, k, r) else Bin (l, k, add key r)
