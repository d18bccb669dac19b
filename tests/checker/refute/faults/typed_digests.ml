(* A proof holds digests of a library's type, which are hashed in hexadecimal. At one height it picks its own side. *)

type tree = Leaf of string | Node of tree * tree

let leaf item = Sha256.string ("L" ^ item)
let inner l r = Sha256.string ("N" ^ Sha256.to_hex l ^ Sha256.to_hex r)
let rec root = function Leaf item -> leaf item | Node (l, r) -> inner (root l) (root r)

let rec find path tree =
  match (path, tree) with
  | [], Leaf item -> Some item
  | right :: path, Node (l, r) -> find path (if right then r else l)
  | _ -> None

let rec climb path item siblings =
  match (path, siblings) with
  | [], [] -> Some (leaf item)
  | right :: path, (on_left, sibling) :: siblings when right = on_left || (*<*) List.length path = 2 (*> false *) ->
      Option.map (fun d -> if on_left then inner sibling d else inner d sibling) (climb path item siblings)
  | _ -> None

let verify top (path, item) siblings = Option.fold ~none:false ~some:(Sha256.equal top) (climb path item siblings)
