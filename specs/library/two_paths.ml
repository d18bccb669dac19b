(* Two lookups in one proof. Shared siblings are sent once, and where the paths part, each gives the other's sibling. *)

open Binary

module Ideal = struct
  include Ideal

  let reach_leaves first second tree = find first tree <> None && find second tree <> None
  let find_both first second tree () = (find first tree, find second tree)
end

module Prover = struct
  include Prover

  let rec one path tree =
    match (path, fst tree) with
    | [], Leaf item -> ([ item ], Some item)
    | Left :: path, Node (next, other) | Right :: path, Node (other, next) ->
        let items, answer = one path next in
        (snd other :: items, answer)
    | _ -> ([], None)

  let apart first first_tree second second_tree =
    let front, a = one first first_tree and back, b = one second second_tree in
    (front @ back, (a, b))

  let rec find_both first second tree () =
    match (first, second, fst tree) with
    | [], [], Leaf item -> ([ item ], (Some item, Some item))
    | Left :: first, Left :: second, Node (next, other) | Right :: first, Right :: second, Node (other, next) ->
        let items, answers = find_both first second next () in
        (snd other :: items, answers)
    | Left :: first, Right :: second, Node (l, r) -> apart first l second r
    | Right :: first, Left :: second, Node (l, r) -> apart first r second l
    | _ -> ([], (None, None))
end

module Verifier = struct
  include Verifier

  let ( let* ) = Option.bind

  let join step below sibling =
    digest (match step with Left -> Node (below, sibling) | Right -> Node (sibling, below))

  (* [one] and [two] give the digest of a subtree, what they found in it, and the unread items. *)
  let rec one path proof =
    match (path, proof) with
    | [], item :: rest -> Some (digest (Leaf item), item, rest)
    | step :: path, sibling :: rest when is_digest sibling ->
        let* below, item, rest = one path rest in
        Some (join step below sibling, item, rest)
    | _ -> None

  let rec two first second proof =
    match (first, second, proof) with
    | [], [], item :: rest -> Some (digest (Leaf item), (item, item), rest)
    | step :: first, other :: second, _ when step <> other ->
        let* below, a, rest = one first proof in
        let* sibling, b, rest = one second rest in
        Some (join step below sibling, (a, b), rest)
    | step :: first, _ :: second, sibling :: rest when is_digest sibling ->
        let* below, items, rest = two first second rest in
        Some (join step below sibling, items, rest)
    | _ -> None

  let find_both first second root proof =
    let* top, (a, b), rest = two first second proof in
    if top = root then Some (rest, (Some a, Some b)) else None
end
