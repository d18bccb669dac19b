(* A hash chain whose verifiers read links up to the item. They differ in the stack that they take. *)

let hash text = Sha256.to_bin (Sha256.string text)

module Ideal = struct
  let get item () = item
end

module Prover = struct
  let get (item, _) () = ([ "link"; "link"; "item"; item ], item)
end

let finish root = function Some (item, rest) when hash item = root -> Some (rest, item) | _ -> None
let rec looping = function "link" :: rest -> looping rest | "item" :: item :: rest -> Some (item, rest) | _ -> None

let rec nesting room = function
  | "link" :: rest when room <> 0 -> Option.map Fun.id (nesting (room - 1) rest)
  | proof -> looping proof

let verifier read root proof = finish root (read proof)
