(* The two halves of a node on some level are on a lower one, and only the items give leaves. *)
open Block

let rec sized = function [] -> true | h :: rest -> String.length h = 32 && sized rest
let rec inside h level =
  List.mem h level || match level with _ :: _ :: _ -> inside h (next_level level) | _ -> false
let is_node l r = real (hash_node l r) && (String.length l = 32 || String.length r = 32)
let leaves txs = List.map hash_leaf txs
let climb txs h proof : (string list * bool) option = local Verifier.contains "climb" (root_of (leaves txs)) h proof
let of_items tx l r txs =
  requires (real (leaves txs)); decreases (size txs); ensures (sized (leaves txs));
  if is_node l r then ensures (not (List.mem (hash_node l r) (leaves txs)));
  if real (hash_leaf tx) && List.mem (hash_leaf tx) (leaves txs) then ensures (List.mem tx txs)

let rec of_pairs tx l r level =
  let next = next_level level and node = hash_node l r in
  requires (real next && sized level); decreases (size level); ensures (sized next);
  if real (hash_leaf tx) && List.mem (hash_leaf tx) next then ensures (List.mem (hash_leaf tx) level);
  if is_node l r && List.mem node next then ensures (List.mem node level || (List.mem l level && List.mem r level));
  match level with _ :: _ :: rest -> of_pairs tx l r rest | _ -> ()

let rec of_levels tx l r level =
  let node = hash_node l r in
  requires (real (root_of level) && sized level); decreases (rank (root_of level));
  if level <> [] then ensures (inside (root_of level) level);
  if real (hash_leaf tx) && inside (hash_leaf tx) level then ensures (List.mem (hash_leaf tx) level);
  if is_node l r && inside node level then ensures (List.mem node level || (inside l level && inside r level));
  match level with _ :: _ :: _ -> of_pairs tx l r level; of_levels tx l r (next_level level) | _ -> ()

let of_block tx l r txs = of_items tx l r txs; of_levels tx l r (leaves txs)
let rec climbs txs h proof =
  requires (real (climb txs h proof) && climb txs h proof <> None && String.length h = 32);
  decreases (rank (climb txs h proof)); ensures (if txs = [] then h = sha "" else inside h (leaves txs));
  let step l r rest = of_block "" l r txs; climbs txs (hash_node l r) rest in
  match proof with "<" :: s :: rest -> step s h rest | ">" :: s :: rest -> step h s rest | _ -> of_block "" h h txs

let is_member tx txs proof =
  requires (real (climb txs (hash_leaf tx) proof) && climb txs (hash_leaf tx) proof <> None);
  ensures (List.mem tx txs); climbs txs (hash_leaf tx) proof; of_block tx "" "" txs
