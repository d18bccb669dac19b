(* Downloads all the leaves. The tree is sent in preorder, and hashed again as it is parsed. *)
module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  let rec write (t, _) after =
    match t with Leaf item -> ("=" ^ item) :: after | Node (l, r) -> "(" :: write l (write r after)

  let rec leaves (t, _) = match t with Leaf item -> [ item ] | Node (l, r) -> leaves l @ leaves r
  let all t () = (write t [], leaves t)
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string

  exception Short

  let digest = function Leaf item -> Kit.hash ("l" ^ item) | Node (l, r) -> Kit.hash ("n" ^ l ^ r)

  let rec parse = function
    | "(" :: items ->
        let l, left, items = parse items in
        let r, right, items = parse items in
        (digest (Node (l, r)), left @ right, items)
    | item :: items when item <> "" && item.[0] = '=' ->
        let item = String.sub item 1 (String.length item - 1) in
        (digest (Leaf item), [ item ], items)
    | _ -> raise Short

  let all root proof =
    match parse proof with top, leaves, rest when top = root -> Some (rest, leaves) | _ | (exception Short) -> None
end

module Ideal = struct
  type tree = Leaf of string | Node of tree * tree

  let rec onto t after = match t with Leaf item -> item :: after | Node (l, r) -> onto l (onto r after)
  let all t () = onto t []
end
