(* An item's tag comes last and a node's first, so a sibling that ends in the item's tag makes one text of both. *)

open Common

let of_item item = (*<*) hash (item ^ "\000") (*> hash ("\000" ^ item) *)
let digest = function Seen.Leaf item -> of_item item | Node (l, r) -> hash ("\001" ^ l ^ r)

module Verifier = struct
  include Seen

  let rec up root below = function
    | "" :: rest when below = root -> Some (rest, true)
    | "l" :: other :: rest when String.length other = 32 -> up root (digest (Node (other, below))) rest
    | "r" :: other :: rest when String.length other = 32 -> up root (digest (Node (below, other))) rest
    | _ -> None

  let has item root proof = if String.length item = 64 then None else up root (of_item item) proof
end

module Ideal = struct
  include Plain

  let rec has item t () =
    match t with Leaf own -> own = item | Node (l, r) -> has item l () || has item r ()
end
