(* Each digest on the way to the root is a part of the tree. *)
open Batch
include Lemmas.Levels (struct let leaf = leaf and node = node and up = pair_up and root = collapse end)

let rec climbs items h proof =
  let run = Verifier.climb h proof in
  requires (is_built items && real run && fst run = root items && fits h); decreases (size proof);
  ensures (is_part h items);
  let step l r rest = climbs items (node l r) rest; parts "" l r items in
  match proof with
  | "L" :: s :: rest when fits s -> step s h rest
  | "R" :: s :: rest when fits s -> step h s rest
  | _ -> parts "" h h items

let secure item items proof = proves "security"; climbs items (leaf item) proof; parts item "" "" items
