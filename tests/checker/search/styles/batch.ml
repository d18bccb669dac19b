(* Looks up several paths, one proof after the other. *)
module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let digest = function Leaf item -> Kit.hash ("l" ^ item) | Node (l, r) -> Kit.hash ("n" ^ l ^ r)

  let rec one wanted path proof =
    match (path, proof) with
    | [], item :: rest when digest (Leaf item) = wanted -> Some (item, rest)
    | right :: path, l :: r :: rest when String.length l = 32 && digest (Node (l, r)) = wanted ->
        one (if right then r else l) path rest
    | _ -> None

  let rec many paths root proof =
    match paths with
    | [] -> Some (proof, [])
    | path :: paths ->
        Option.bind (one root path proof) (fun (item, rest) ->
            Option.map (fun (rest, items) -> (rest, item :: items)) (many paths root rest))
end

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  let rec one (t, _) path =
    match (path, t) with
    | right :: path, Node (l, r) ->
        let items, item = one (if right then r else l) path in
        (snd l :: snd r :: items, item)
    | _, Leaf item -> ([ item ], item)
    | [], Node _ -> ([], "")

  let rec many paths t () =
    match paths with
    | [] -> ([], [])
    | path :: paths ->
        let items, item = one t path and more, others = many paths t () in
        (items @ more, item :: others)
end

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec find t path =
    match (path, t) with
    | [], Leaf item -> Some item
    | right :: path, Node (l, r) -> find (if right then r else l) path
    | _ -> None

  let all_there paths t = List.for_all (fun path -> find t path <> None) paths
  let many paths t () = List.map (fun path -> Option.value (find t path) ~default:"") paths
end
