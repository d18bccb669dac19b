(* A binary tree with the hashing of RFC 6962: the byte 0 before an item, and 1 before two digests. *)

type step = Left | Right

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec find path tree =
    match (path, tree) with
    | [], Leaf item -> Some item
    | Left :: path, Node (next, _) | Right :: path, Node (_, next) -> find path next
    | _ -> None
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let hash text = Sha256.to_bin (Sha256.string text)
  let digest = function Leaf item -> hash ("\x00" ^ item) | Node (l, r) -> hash ("\x01" ^ l ^ r)
  let is_digest text = String.length text = 32
end

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  let leaf item = (Leaf item, Verifier.digest (Verifier.Leaf item))
  let node l r = (Node (l, r), Verifier.digest (Verifier.Node (snd l, snd r)))
end
