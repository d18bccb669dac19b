(* A hash chain whose proof is the entries after the one asked for. Their count is not set against the index. *)

open Common

let link older entry = hash (older ^ entry)
let start = hash ""
let head entries = (List.length entries, List.fold_left link start entries)

let prove entries index =
  let before, after = (List.filteri (fun i _ -> i < index) entries, List.filteri (fun i _ -> i > index) entries) in
  (snd (head before), after)

let verify (size, top) index entry (older, after) =
  0 <= index && index < size && String.length older = 32
  && (*<*) List.length after <= size - index - 1 (*> List.length after = size - index - 1 *)
  && List.fold_left link older (entry :: after) = top
