(* A sparse tree whose proofs leave out empty siblings. A string of flags says which are sent, top first. *)
module Verifier = struct
  type tree = Empty | Leaf of string | Node of string * string

  let digest = function
    | Empty -> Kit.hash "e"
    | Leaf item -> Kit.hash ("l" ^ item)
    | Node (l, r) -> Kit.hash ("n" ^ l ^ r)

  let holds path item root = function
    | [] -> None
    | flags :: proof -> (
        let rec rebuild level path proof =
          match path with
          | [] -> if level = String.length flags then Some (digest (Leaf item), proof) else None
          | _ when level >= String.length flags -> None
          | right :: path -> (
              let next =
                if flags.[level] = '0' then Some (digest Empty, proof)
                else match proof with s :: rest -> Some (s, rest) | [] -> None
              in
              match next with
              | Some (sibling, proof) when String.length sibling = 32 ->
                  rebuild (level + 1) path proof
                  |> Option.map (fun (below, rest) ->
                         (digest (if right then Node (sibling, below) else Node (below, sibling)), rest))
              | _ -> None)
        in
        match rebuild 0 path proof with Some (top, rest) when top = root -> Some (rest, true) | _ -> None)
end

module Prover = struct
  type tree = Empty | Leaf of string | Node of (tree * string) * (tree * string)

  let rec gather path (t, _) =
    match (path, t) with
    | right :: path, Node (l, r) -> (
        let flags, siblings = gather path (if right then r else l) in
        match if right then l else r with
        | Empty, _ -> ("0" ^ flags, siblings)
        | _, digest -> ("1" ^ flags, digest :: siblings))
    | _ -> ("", [])

  let holds path (_ : string) t () =
    let flags, siblings = gather path t in
    (flags :: siblings, true)
end

module Ideal = struct
  type tree = Empty | Leaf of string | Node of tree * tree

  let rec present path item t =
    match (path, t) with
    | [], Leaf own -> own = item
    | right :: path, Node (l, r) -> present path item (if right then r else l)
    | _ -> false

  let holds path item t () = present path item t
end
