(* Digests travel in hexadecimal, and are decoded to be hashed. Leaves have no tag. *)

type tree = Leaf of string | Node of tree * tree

let hash text = Sha256.to_hex (Sha256.string text)
let digit c = if c <= '9' then Char.code c - 48 else Char.code c - 87
let decode digits = String.init 32 (fun i -> Char.chr ((16 * digit digits.[2 * i]) + digit digits.[(2 * i) + 1]))
let is_digest d = String.length d = 64 && String.for_all (function '0' .. '9' | 'a' .. 'f' -> true | _ -> false) d

let leaf item = hash (*<*) item (*> "L" ^ item *)
let inner l r = hash ("N" ^ decode l ^ decode r)
let rec root = function Leaf item -> leaf item | Node (l, r) -> inner (root l) (root r)
let rec mem item = function Leaf other -> item = other | Node (l, r) -> mem item l || mem item r

let verify top item siblings =
  List.length siblings >= 2 && List.for_all is_digest siblings && List.fold_left inner (leaf item) siblings = top
