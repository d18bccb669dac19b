(* Each digest on the way to the root is a part of the tree, and the prover's way leads through its place on each level. *)
open Block
include Lemmas.Levels (struct let leaf = hash_leaf and node = hash_node and up = next_level and root = root_of end)

let climb root h proof : (string list * bool) option = local Verifier.contains "climb" root h proof

let rec climbs txs h proof =
  let run = climb (root_of (leaves txs)) h proof in
  requires (is_built txs && real run && run <> None && fits h); decreases (size proof);
  ensures (is_part h txs && Option.map snd run = Some true);
  let step l r rest = climbs txs (hash_node l r) rest; parts "" l r txs in
  match proof with "<" :: s :: rest -> step s h rest | ">" :: s :: rest -> step h s rest | _ -> parts "" h h txs

let secure tx (Model.Block txs) proof = proves "security"; climbs txs (hash_leaf tx) proof; parts tx "" "" txs

let rec finds tx txs n =
  requires (n = List.length txs); ensures (List.length (leaves txs) = n); decreases n;
  (match Prover.position tx txs with
  | Some i -> ensures (0 <= i && i < n && List.nth (leaves txs) i = hash_leaf tx)
  | None -> ensures (not (List.mem tx txs)));
  match txs with _ :: rest -> finds tx rest (n - 1) | [] -> ()

let rec leads level n i rest =
  requires (n = List.length level && 0 <= i && i < n); decreases n;
  ensures (climb (root_of level) (List.nth level i) (Prover.branch i level @ rest) = Some (rest, true));
  if n > 1 then (up_pairs level n i; up_halves level n; leads (next_level level) (n - (n / 2)) (i / 2) rest)

let correct tx (Model.Block txs) rest =
  proves "correctness"; finds tx txs (List.length txs);
  Option.iter (fun i -> leads (leaves txs) (List.length txs) i rest) (Prover.position tx txs)
