(* A claimed item may not look like a node, but a stored one may, and a proof can go on below it. *)

open Common

let twice s = hash (hash s)
let of_item item = (*<*) twice item (*> hash ("item" ^ twice item) *)
let digest = function Seen.Leaf item -> of_item item | Node (l, r) -> twice (l ^ r)

module Verifier = struct
  include Seen

  let rec up root digest = function
    | "" :: rest when digest = root -> Some (rest, true)
    | step :: rest when String.length step = 33 ->
        let other = drop 1 step in
        up root (twice (if step.[0] = 'l' then other ^ digest else digest ^ other)) rest
    | _ -> None

  let has item root proof = if String.length item = 64 then None else up root (of_item item) proof
end

module Ideal = struct
  include Plain

  let rec has item t () =
    match t with Leaf own -> own = item | Node (l, r) -> has item l () || has item r ()
end
