(* A branch of known depth in one item, from the leaf up. A for loop takes each side from a bit of the index. *)

let hash text = Sha256.to_bin (Sha256.string text)
let digest = function `Leaf item -> hash ("\000" ^ item) | `Node (l, r) -> hash ("\001" ^ l ^ r)
let goes_left index level = (index lsr level) land 1 = 0
let valid depth index = 0 <= depth && depth <= 32 && index lsr depth = 0

module Ideal = struct
  type tree = [ `Leaf of string | `Node of tree * tree ]

  let rec at depth index : tree -> _ = function
    | `Leaf item when depth = 0 -> Some item
    | `Node (l, r) when depth > 0 -> at (depth - 1) index (if goes_left index (depth - 1) then l else r)
    | _ -> None

  let present depth index item t = valid depth index && at depth index t = Some item
  let holds depth index item t () = present depth index item t
end

module Prover = struct
  type tree = [ `Leaf of string | `Node of (tree * string) * (tree * string) ]

  let rec branch depth index ((t : tree), _) =
    match t with
    | `Node (l, r) when depth > 0 ->
        let next, (_, sibling) = if goes_left index (depth - 1) then (l, r) else (r, l) in
        branch (depth - 1) index next ^ sibling
    | _ -> ""

  let holds depth index (_ : string) t () = ([ (if valid depth index then branch depth index t else "") ], true)
end

module Verifier = struct
  type tree = [ `Leaf of string | `Node of string * string ]

  let holds depth index item root = function
    | packed :: rest when valid depth index && String.length packed = 32 * depth ->
        let value = ref (digest (`Leaf item)) in
        for level = 0 to depth - 1 do
          let sibling = String.sub packed (32 * level) 32 in
          value := digest (`Node (if goes_left index level then (!value, sibling) else (sibling, !value)))
        done;
        if !value = root then Some (rest, true) else None
    | _ -> None
end
