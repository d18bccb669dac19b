(* The leftmost item of a tree. The prover lists the siblings from the root down, and the verifier uses
   them from the leaf up. Trees of depth 0 and 1 hide it. The mend: reverse one of the two. *)

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec leftmost = function Leaf item -> item | Node (l, _) -> leftmost l
  let first tree () = leftmost tree
end

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  let rec descend (tree, _) =
    match tree with
    | Leaf item -> (item, [])
    | Node (l, (_, sibling)) ->
        let item, siblings = descend l in
        (item, sibling :: siblings)

  let first tree () =
    let item, siblings = descend tree in
    (item :: siblings, item)
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let hash text = Sha256.to_bin (Sha256.string text)
  let digest = function Leaf item -> hash ("L" ^ item) | Node (l, r) -> hash ("N" ^ l ^ r)

  let rec climb current root = function
    | rest when current = root -> Some rest
    | sibling :: rest -> climb (digest (Node (current, sibling))) root rest
    | [] -> None

  let first root = function
    | item :: proof -> Option.map (fun rest -> (rest, item)) (climb (digest (Leaf item)) root proof)
    | [] -> None
end
