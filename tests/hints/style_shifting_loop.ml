(* Each turn of the loop holds the digest of a subtree, and the first of those is the entry's leaf. *)
open Log
open Ideal

let rec subtree at last t =
  if last <= 0 then t
  else match subtree (at lsr 1) (last lsr 1) t with
    | Node (l, r) when at <> last || at land 1 = 1 -> if at land 1 = 1 then r else l
    | parent -> parent

let rec top_bit k last = if last <= 1 then k = 1 else k land 1 = 0 && top_bit (k lsr 1) (last lsr 1)

let rec left_is_top n =
  let k = left_size n in
  requires (n >= 2); ensures (1 <= k && k < n); ensures (top_bit k (n - 1)); decreases n;
  if n > 2 then left_is_top (n - (n / 2))

let rec top_step at last k l r =
  requires (0 <= at && at <= last && 1 <= k && k <= last && top_bit k last); decreases last;
  ensures (subtree at last (Node (l, r)) = if at < k then subtree at (k - 1) l else subtree (at - k) (last - k) r);
  if last > 1 then top_step (at lsr 1) (last lsr 1) (k lsr 1) l r

let rec finds_entry i n t =
  requires (0 <= i && i < n && has_size n t); decreases (size t);
  ensures (subtree i (n - 1) t = Leaf (entry i n t));
  match t with
  | Leaf _ -> ()
  | Node (l, r) ->
      let k = left_size n in
      left_is_top n; top_step i (n - 1) k l r;
      if i < k then finds_entry i k l else finds_entry (i - k) (n - k) r

let climbs at last below proof t =
  let run = Verifier.climb at last below proof and here = digest "tree" (subtree at last t) in
  requires (real run && real (digest "tree" t) && 0 <= at && 0 <= last && String.length below = 32);
  requires (match run with Some (top, _) -> top = digest "tree" t | None -> false);
  ensures (real here && here = below); decreases (rank run)
