(* The total weight to the left of a path. Each node stores the weight of its left part. *)
let step = Wire.Codec.(pair int string)

module Prover = struct
  type tree = Leaf of string | Node of int * (tree * string) * (tree * string)

  let rec before path (t, _) () =
    match (path, t) with
    | [], Leaf item -> ([ item ], (item, 0))
    | right :: path, Node (weight, l, r) ->
        let items, (item, total) = before path (if right then r else l) () in
        (items @ [ step.write (weight, snd (if right then l else r)) ], (item, if right then total + weight else total))
    | _ -> ([], ("", 0))
end

module Verifier = struct
  type tree = Leaf of string | Node of int * string * string

  let digest = function
    | Leaf item -> Kit.hash ("l" ^ item)
    | Node (weight, l, r) -> Kit.hash ("n" ^ l ^ r ^ string_of_int weight)

  let before path root = function
    | [] -> None
    | item :: proof -> (
        let up right = function
          | Some (below, total, text :: rest) -> (
              match step.read text with
              | Some (weight, other) when String.length other = 32 ->
                  if right then Some (digest (Node (weight, other, below)), total + weight, rest)
                  else Some (digest (Node (weight, below, other)), total, rest)
              | _ -> None)
          | _ -> None
        in
        match List.fold_right up path (Some (digest (Leaf item), 0, proof)) with
        | Some (top, total, rest) when top = root -> Some (rest, (item, total))
        | _ -> None)
end

module Ideal = struct
  type tree = Leaf of string | Node of int * tree * tree

  let rec walk path t =
    match (path, t) with
    | [], Leaf item -> Some (item, 0)
    | false :: path, Node (_, l, _) -> walk path l
    | true :: path, Node (weight, _, r) -> Option.map (fun (item, total) -> (item, total + weight)) (walk path r)
    | _ -> None

  let reaches path t = walk path t <> None
  let before path t () = Option.value (walk path t) ~default:("", 0)
end
