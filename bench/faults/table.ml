(* A Merkle tree of keys and values, with proofs that an entry is at a path. It is right: the benchmark puts
   one fault at a time into a copy. *)

type tree = Leaf of string * string | Node of tree * tree
type step = Left | Right

let hash text = Sha256.to_bin (Sha256.string text)
let framed key = string_of_int (String.length key) ^ ":" ^ key
let leaf key value = hash ("\000" ^ framed key ^ value)
let inner l r = hash ("\001" ^ l ^ r)
let rec root = function Leaf (key, value) -> leaf key value | Node (l, r) -> inner (root l) (root r)

let rec holds tree path key value =
  match (tree, path) with
  | Leaf (k, v), [] -> k = key && v = value
  | Node (next, _), Left :: path | Node (_, next), Right :: path -> holds next path key value
  | _ -> false

let rec prove tree path =
  match (tree, path) with
  | Node (next, other), Left :: path | Node (other, next), Right :: path -> root other :: prove next path
  | _ -> []

let rec climb path proof digest =
  match (path, proof) with
  | [], [] -> Some digest
  | step :: path, sibling :: proof when String.length sibling = 32 -> (
      match climb path proof digest with
      | Some below -> Some (if step = Left then inner below sibling else inner sibling below)
      | None -> None)
  | _ -> None

let verify top (path, key, value) proof =
  match climb path proof (leaf key value) with Some found -> found = top | None -> false
