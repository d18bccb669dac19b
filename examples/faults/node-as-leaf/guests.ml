(* Is a name on the guest list? Leaves and nodes are hashed alike, so two digests side by side pass for a
   name. The mend: put one byte before a name, and another before a pair of digests. *)

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec occurs name = function Leaf guest -> guest = name | Node (l, r) -> occurs name l || occurs name r
  let invited name tree () = occurs name tree
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let hash text = Sha256.to_bin (Sha256.string text)
  let digest = function Leaf name -> hash name | Node (l, r) -> hash (l ^ r)

  let rec climb current root = function
    | rest when current = root -> Some (rest, true)
    | "left" :: other :: rest when String.length other = 32 -> climb (digest (Node (other, current))) root rest
    | "right" :: other :: rest when String.length other = 32 -> climb (digest (Node (current, other))) root rest
    | _ -> None

  let invited name root proof = climb (digest (Leaf name)) root proof
end
