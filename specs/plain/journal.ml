(* An append-only journal as a hash chain. A receipt leads from one entry to the head. *)

exception Malformed of string

type head = { length : int; digest : string }
type receipt = { before : string; later : string array }

let link digest entry = Sha256.to_bin (Sha256.string (digest ^ entry))
let empty = { length = 0; digest = link "" "" }
let append head entry = { length = head.length + 1; digest = link head.digest entry }
let head entries = Array.fold_left append empty entries

let receipt entries index =
  let later = Array.sub entries (index + 1) (Array.length entries - index - 1) in
  { before = (head (Array.sub entries 0 index)).digest; later }

let check head ~index ~entry { before; later } =
  if index < 0 || index >= head.length then raise (Malformed "no such entry");
  if String.length before <> 32 then raise (Malformed "not a digest");
  if Array.length later <> head.length - index - 1 then raise (Malformed "wrong length");
  Array.fold_left link (link before entry) later = head.digest
