(* Lookup in a ternary tree. Each level is one item with the digests of the two other children. *)

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string) * (tree * string)

  let rec get path (t, _) () =
    match (path, t) with
    | [], Leaf item -> ([ item ], Some item)
    | slot :: path, Node (a, b, c) when 0 <= slot && slot < 3 ->
        let children = [| a; b; c |] and others = Buffer.create 64 in
        Array.iteri (fun i (_, digest) -> if i <> slot then Buffer.add_string others digest) children;
        let items, answer = get path children.(slot) () in
        (Buffer.contents others :: items, answer)
    | _ -> ([], None)
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string * string

  let digest = function
    | Leaf item -> Kit.hash ("\000" ^ item)
    | Node (a, b, c) -> Kit.hash (String.concat "" [ "\001"; a; b; c ])

  let parent slot below others =
    let children = Array.make 3 below and used = ref 0 in
    for i = 0 to 2 do
      if i <> slot then begin
        children.(i) <- String.sub others (32 * !used) 32;
        incr used
      end
    done;
    digest (Node (children.(0), children.(1), children.(2)))

  let rec rebuild path proof =
    match (path, proof) with
    | [], item :: rest -> Some (digest (Leaf item), item, rest)
    | slot :: path, others :: rest when 0 <= slot && slot <= 2 && String.length others = 64 ->
        Option.map (fun (below, item, rest) -> (parent slot below others, item, rest)) (rebuild path rest)
    | _ -> None

  let get path root proof =
    match rebuild path proof with Some (top, item, rest) when top = root -> Some (rest, Some item) | _ -> None
end

module Reference = struct
  type tree = Leaf of string | Node of tree * tree * tree

  let rec find path t =
    match (path, t) with
    | [], Leaf item -> Some item
    | 0 :: path, Node (next, _, _) | 1 :: path, Node (_, next, _) | 2 :: path, Node (_, _, next) -> find path next
    | _ -> None

  let present path t = find path t <> None
  let get path t () = find path t
end
