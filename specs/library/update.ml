(* Replaces the item at the end of a path. One list of siblings gives both the old root and the new one. *)

open Binary

module Ideal = struct
  include Ideal

  let reaches_leaf path (_ : string) tree = find path tree <> None

  let rec replace path item tree =
    match (path, tree) with
    | [], Leaf _ -> Leaf item
    | Left :: path, Node (l, r) -> Node (replace path item l, r)
    | Right :: path, Node (l, r) -> Node (l, replace path item r)
    | _ -> tree

  let set path item tree () = replace path item tree
end

module Prover = struct
  include Prover

  let rec set path item tree () =
    match (path, fst tree) with
    | [], Leaf old -> ([ old ], leaf item)
    | Left :: path, Node (l, r) ->
        let items, l = set path item l () in
        (snd r :: items, node l r)
    | Right :: path, Node (l, r) ->
        let items, r = set path item r () in
        (snd l :: items, node l r)
    | _ -> ([], tree)
end

module Verifier = struct
  include Verifier

  let join step below sibling =
    digest (match step with Left -> Node (below, sibling) | Right -> Node (sibling, below))

  let rec roots path item proof =
    match (path, proof) with
    | [], old :: rest -> Some (digest (Leaf old), digest (Leaf item), rest)
    | step :: path, sibling :: rest when is_digest sibling -> (
        match roots path item rest with
        | Some (before, after, rest) -> Some (join step before sibling, join step after sibling, rest)
        | None -> None)
    | _ -> None

  let set path item root proof =
    match roots path item proof with
    | Some (before, after, rest) when before = root -> Some (rest, after)
    | _ -> None
end
