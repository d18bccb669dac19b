(* What the faulty operations in this folder share. *)

let hash s = Sha256.to_bin (Sha256.string s)
let drop n s = String.sub s n (String.length s - n)
let ( let* ) = Option.bind
let check condition = if condition then Some () else None
let next = function item :: rest -> Some (item, rest) | [] -> None

(* A binary tree with strings at its leaves, as each side holds it. *)
module Held = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)
end

module Seen = struct
  type tree = Leaf of string | Node of string * string
end

module Plain = struct
  type tree = Leaf of string | Node of tree * tree
end

let leaf item = hash ("\000" ^ item)
let inner l r = hash ("\001" ^ l ^ r)
let digest = function Seen.Leaf item -> leaf item | Node (l, r) -> inner l r

let rec find path (t : Plain.tree) =
  match (path, t) with
  | [], Leaf item -> Some item
  | false :: path, Node (t, _) | true :: path, Node (_, t) -> find path t
  | _ -> None

let present path t = find path t <> None

(* The item at a path, and the siblings from the root down. *)
let rec audit path ((t : Held.tree), _) =
  match (path, t) with
  | [], Leaf item -> Some (item, [])
  | false :: path, Node (t, (_, other)) | true :: path, Node ((_, other), t) ->
      Option.map (fun (item, below) -> (item, other :: below)) (audit path t)
  | _ -> None

(* The root above [bottom], and the items that are left after the siblings. *)
let rec climb path bottom proof =
  match (path, proof) with
  | [], _ -> Some (bottom, proof)
  | right :: path, sibling :: proof ->
      let* below, rest = climb path bottom proof in
      Some ((if right then inner sibling below else inner below sibling), rest)
  | _ -> None
