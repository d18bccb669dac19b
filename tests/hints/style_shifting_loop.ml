(* Each turn of the loop holds the digest of a subtree, and the first of those is the entry's leaf. *)
open Lemmas
open Log
open Ideal

let rec subtree path t = match path with
  | [] -> t
  | right :: above -> ( match subtree above t with Node (l, r) -> if right then r else l | leaf -> leaf)

let halves n = requires (n >= 2); ensures (splits n (left_size n)); decreases n

let below_root path right l r =
  ensures (subtree (path @ [ right ]) (Node (l, r)) = subtree path (if right then r else l)); decreases (size path)

let finds_entry i n t =
  requires (0 <= i && i < n && has_size n t); decreases (size t);
  ensures (subtree (turns i (n - 1)) t = Leaf (entry i n t));
  if n > 1 then turns_split i (n - 1) (left_size n)

let climbs at last below proof t =
  let run = Verifier.climb at last below proof and here = digest "tree" (subtree (turns at last) t) in
  requires (real run && real (digest "tree" t) && 0 <= at && 0 <= last && String.length below = 32);
  requires (match run with Some (top, _) -> top = digest "tree" t | None -> false);
  ensures (real here && here = below); decreases (rank run)
