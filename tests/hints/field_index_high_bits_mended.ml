(* With [d] levels to go, the verifier holds the subtree at depth [d] and at its position. *)
open Slots
open Reference
module P = Prover (Plain.Prover)
module V = Verifier (Plain.Verifier)

let hash (t : tree) = digest "tree" t
let up d at turns : [ `L | `R ] list option = local Layout.route "up" d at (turns : [ `L | `R ] list)
let turn at : [ `L | `R ] = if at mod 2 = 0 then `L else `R
let child (t : tree) at : tree = match t with `Node (l, r) -> if at mod 2 = 0 then l else r | `Leaf _ -> t
let rec below t d at = if d <= 0 then t else child (below t (d - 1) (at / 2)) at
let rec siblings t d at = if d <= 0 then "" else hash (child (below t (d - 1) (at / 2)) (1 - (at mod 2))) ^ siblings t (d - 1) (at / 2)

let climbed proof current at level =
  let current = ref current and at = ref at in
  (local V.check "for" proof current at ((String.length proof / 32) - 1) level : unit); ((!current : string), (!at : int))

let rec sound t h proof current at level d turns =
  let run = climbed proof current at level and here = below t d at in
  requires (real (run, hash t) && run = (hash t, 0) && full h t && String.length current = 32 && 0 <= at);
  requires (0 <= level && 0 <= d && d = (String.length proof / 32) - level && String.length proof <= 1 lsl 57); decreases d;
  ensures (real (hash here) && hash here = current && d <= h && full (h - d) here);
  ensures (match up d at turns with Some all -> find t all = find here turns | None -> false);
  if d > 0 then
    let sibling = String.sub proof (32 * level) 32 in
    let above = Layout.digest (`Node (if at mod 2 = 0 then (current, sibling) else (sibling, current))) in
    sound t h proof above (at / 2) (level + 1) (d - 1) (turn at :: turns)

let secure at item t stream =
  proves "security";
  match stream with proof :: _ -> sound t (height t) proof (Layout.digest (`Leaf item)) at 0 (String.length proof / 32) [] | [] -> ()

let heights t = ensures (P.height (view "tree" t) = height t); decreases (size t)

let rec collects item t h d at turns =
  requires (full h t && 0 <= d && d <= h && 0 <= at && up d at turns <> None); decreases d;
  let all = Option.get (up d at turns) and here = below t d at in
  ensures (full (h - d) here && find t all = find here turns && String.length (siblings t d at) / 32 = d);
  ensures (String.length (siblings t d at) mod 32 = 0);
  ensures (P.collect item (view "tree" t) "" all = P.collect item (view "tree" here) (siblings t d at) turns);
  if d > 0 then collects item t h (d - 1) (at / 2) (turn at :: turns)

let rec complete t h before level d at turns =
  let proof = before ^ siblings t d at in
  requires (full h t && 0 <= d && d <= h && 0 <= at && up d at turns <> None && String.length proof <= 1 lsl 57);
  requires (0 <= level && level <= 1 lsl 52 && String.length before = 32 * level); decreases d; collects "" t h d at turns;
  ensures (climbed proof (hash (below t d at)) at level = (hash t, 0));
  if d > 0 then (
    collects "" t h (d - 1) (at / 2) (turn at :: turns);
    complete t h (before ^ hash (child (below t (d - 1) (at / 2)) (1 - (at mod 2)))) (level + 1) (d - 1) (at / 2) (turn at :: turns))

let correct at item t =
  proves "correctness"; heights t; collects item t (height t) (height t) at []; complete t (height t) "" 0 (height t) at []
