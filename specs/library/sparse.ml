(* A sparse Merkle tree: a key is a path, and a subtree with no values is [Empty], whose digest is 32 zero bytes. *)

type step = Left | Right

(* A proof is the siblings from the root down, then one of these two. *)
let absent = ""
let present value = "=" ^ value

module Ideal = struct
  type tree = Empty | Leaf of string | Node of tree * tree

  (* The key is as long as the tree is deep, as far as its own path shows. *)
  let rec fits key tree =
    match (key, tree) with
    | _, Empty | [], Leaf _ -> true
    | Left :: key, Node (next, _) | Right :: key, Node (_, next) -> fits key next
    | _ -> false

  let rec find key tree () =
    match (key, tree) with
    | [], Leaf value -> Some value
    | Left :: key, Node (next, _) | Right :: key, Node (_, next) -> find key next ()
    | _ -> None
end

module Prover = struct
  type tree = Empty | Leaf of string | Node of (tree * string) * (tree * string)

  let rec find key tree () =
    match (key, fst tree) with
    | [], Leaf value -> ([ present value ], Some value)
    | Left :: key, Node (next, other) | Right :: key, Node (other, next) ->
        let items, answer = find key next () in
        (snd other :: items, answer)
    | _ -> ([ absent ], None)
end

module Verifier = struct
  type tree = Empty | Leaf of string | Node of string * string

  let hash text = Sha256.to_bin (Sha256.string text)

  let digest = function
    | Empty -> String.make 32 '\x00'
    | Leaf value -> hash ("\x00" ^ value)
    | Node (l, r) -> hash ("\x01" ^ l ^ r)

  let join step below sibling =
    digest (match step with Left -> Node (below, sibling) | Right -> Node (sibling, below))

  let rec rebuild key proof =
    match (key, proof) with
    | _, item :: rest when item = absent -> Some (digest Empty, None, rest)
    | [], item :: rest when item.[0] = '=' ->
        let value = String.sub item 1 (String.length item - 1) in
        Some (digest (Leaf value), Some value, rest)
    | step :: key, sibling :: rest when String.length sibling = 32 -> (
        match rebuild key rest with
        | Some (below, answer, rest) -> Some (join step below sibling, answer, rest)
        | None -> None)
    | _ -> None

  let find key root proof =
    match rebuild key proof with Some (top, answer, rest) when top = root -> Some (rest, answer) | _ -> None
end
