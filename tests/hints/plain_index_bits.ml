(* An accepted path is as long as the tree is deep, so its index is small, and it follows the turns of that. *)
open Lemmas
open Vector
include Climb (Vector)

let rec depth n = if n <= 1 then 0 else 1 + depth (n / 2)
let deep n = requires (n > 0); ensures (0 <= depth n && depth n < n); decreases n
let cuts half i (l : string list) =
  requires (0 <= i && 0 <= half && List.length l <= max_int - i); decreases (size l);
  let front = local List.filteri "from" (fun i _ -> i < half) i l and back = local List.filteri "from" (fun i _ -> i >= half) i l in
  ensures (List.length front = max 0 (min (half - i) (List.length l)) && front @ back = l)
let is_built items n = real (commit items) && n = List.length items && 0 < n && is_power n

let ascend root digest bits siblings : bool = local check "ascend" root digest (bits : int64) siblings
let is_even bits = Int64.logand bits 1L = 0L
let is_index bits = Int64.add bits 0L = bits && Int64.compare bits 0L >= 0
let half bits = Int64.shift_right bits 1
let halved at = requires (0 <= at); ensures (half (Int64.of_int at) = Int64.of_int (at / 2) && is_even (Int64.of_int at) = (at land 1 = 0))
let stays bits = requires (is_index bits); ensures (is_index (half bits))
let doubled bits at = requires (is_index bits && half bits = Int64.of_int at && 0 <= at && at < 1 lsl 60);
  ensures (bits = Int64.of_int (if is_even bits then 2 * at else (2 * at) + 1))

let rec below items bits = function [] -> items | (_ : string) :: rest -> (if is_even bits then fst else snd) (halves (below items (half bits) rest))
let rec lands items n digest bits siblings = let run = ascend (commit items) digest bits siblings in
  requires (is_built items n && real run && run && String.length digest = 64); decreases (size siblings);
  let here = below items bits siblings in let m = List.length here in
  ensures (m <= n && is_built here m && commit here = digest && depth m = depth n - List.length siblings); deep n;
  match siblings with [] -> () | s :: rest -> let above = below items (half bits) rest in
    lands items n (if is_even bits then node digest s else node s digest) (half bits) rest;
    if List.length above > 1 then (cuts (List.length above / 2) 0 above; deep (List.length above / 2))

let rec value bits = function [] -> 0 | (_ : string) :: rest -> (2 * value (half bits) rest) + if is_even bits then 0 else 1
let rec is_small root n digest bits siblings = let run = ascend root digest bits siblings and at = value bits siblings in
  requires (real run && run && is_index bits && 0 < n && n <= 1 lsl 60 && is_power n && depth n = List.length siblings); decreases n;
  ensures (0 <= at && at < n && bits = Int64.of_int at);
  match siblings with [] -> if n > 1 then deep (n / 2) | s :: rest -> stays bits; deep (n / 2);
    is_small root (n / 2) (if is_even bits then node digest s else node s digest) (half bits) rest; doubled bits (value (half bits) rest)

let rec follows root n digest at siblings = let run = ascend root digest (Int64.of_int at) siblings and way = turns at (n - 1) in
  requires (real run && 0 <= at && at < n && is_power n && depth n = List.length siblings); decreases n;
  ensures (hashed digest way siblings && run = (climb digest way siblings = Some (root, []))); if n > 1 then deep (n / 2);
  match siblings with [] -> () | s :: rest -> halved at; follows root (n / 2) (if at land 1 = 0 then node digest s else node s digest) (at / 2) rest

let path above at items = (local open_at "descend" (above : string list) (at : int) (items : string list) : opening).siblings
let rec leads items n at above = requires (is_built items n && 0 <= at && at < n && List.length above <= max_int - n); decreases n;
  let first = leaf (List.nth items at) and way = turns at (n - 1) and siblings = path above at items in
  ensures (real first && hashed first way siblings && climb first way siblings = Some (commit items, above));
  ensures (List.length siblings = List.length above + depth n); deep n;
  if n > 1 then (let left, right = halves items and k = n / 2 in cuts k 0 items; turns_split at (n - 1) k; deep k;
    if at < k then leads left k at (commit right :: above) else leads right k (at - k) (commit left :: above))

let secure items (bits, item) { siblings } = let n = List.length items and at = value bits siblings and root = commit items in
  proves "security"; power_by_mask n; lands items n (leaf item) bits siblings; is_small root n (leaf item) bits siblings;
  follows root n (leaf item) at siblings; leads items n at [];
  one_start root (turns at (n - 1)) (leaf item) siblings (leaf (List.nth items at)) (path [] at items)
let correct items (bits, item) = let n = List.length items and at = Int64.to_int bits in
  proves "correctness"; power_by_mask n; have (bits = Int64.of_int at); leads items n at []; follows (commit items) n (leaf item) at (path [] at items)
