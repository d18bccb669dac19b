(* Replaces the subtree at a path by another authenticated tree, and gives both the old subtree and the new root. *)
module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let digest = function Leaf item -> Kit.hash ("l" ^ item) | Node (l, r) -> Kit.hash ("n" ^ l ^ r)

  let up below (right, other) = digest (if right then Node (other, below) else Node (below, other))

  let graft path scion root proof =
    let rec down wanted above path proof =
      match (path, proof) with
      | [], _ -> Some (proof, (wanted, List.fold_left up scion above))
      | right :: path, l :: r :: rest when String.length l = 32 && digest (Node (l, r)) = wanted ->
          if right then down r ((true, l) :: above) path rest else down l ((false, r) :: above) path rest
      | _ -> None
    in
    down root [] path proof
end

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  let node l r = (Node (l, r), Verifier.digest (Node (snd l, snd r)))

  let rec graft path scion t () =
    match (path, fst t) with
    | right :: path, Node (l, r) ->
        let items, (old, fresh) = graft path scion (if right then r else l) () in
        (snd l :: snd r :: items, (old, if right then node l fresh else node fresh r))
    | _ -> ([], (t, scion))
end

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec reaches path (scion : tree) t =
    match (path, t) with
    | [], _ -> true
    | right :: path, Node (l, r) -> reaches path scion (if right then r else l)
    | _ -> false

  let rec graft path scion t () =
    match (path, t) with
    | false :: path, Node (l, r) ->
        let old, fresh = graft path scion l () in
        (old, Node (fresh, r))
    | true :: path, Node (l, r) ->
        let old, fresh = graft path scion r () in
        (old, Node (l, fresh))
    | _ -> (t, scion)
end
