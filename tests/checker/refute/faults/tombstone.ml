(* One item is taken for the mark of a deleted entry. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let deleted item = String.length item = 12 && String.sub item 0 5 = "dead:" && item.[11] = '!'

  let get path root proof =
    let* item, proof = next proof in
    let* top, rest = climb path (leaf item) proof in
    if top = root && (*<*) not (deleted item) (*> true *) then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
