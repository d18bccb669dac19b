(* A node hashes the smaller digest first, so a proof needs no directions. It shows membership, but no position. *)

open Binary

(* A proof is the siblings from the leaf up, then this. *)
let stop = ""

module Ideal = struct
  include Ideal

  let rec occurs item = function Leaf stored -> stored = item | Node (l, r) -> occurs item l || occurs item r
  let mem item tree () = occurs item tree
end

module Prover = struct
  type tree = Prover.tree = Leaf of string | Node of (tree * string) * (tree * string)

  let rec search item tree above =
    match fst tree with
    | Leaf stored -> if stored = item then Some above else None
    | Node (l, r) -> (
        match search item l (snd r :: above) with
        | Some items -> Some items
        | None -> search item r (snd l :: above))

  let mem item tree () = match search item tree [ stop ] with Some items -> (items, true) | None -> ([], false)
end

module Verifier = struct
  include Verifier

  let sorted_digest = function Node (l, r) when r < l -> digest (Node (r, l)) | tree -> digest tree

  let rec climb below = function
    | item :: rest when item = stop -> Some (below, rest)
    | sibling :: rest when is_digest sibling -> climb (sorted_digest (Node (below, sibling))) rest
    | _ -> None

  let mem item root proof =
    match climb (sorted_digest (Leaf item)) proof with Some (top, rest) when top = root -> Some (rest, true) | _ -> None
end
