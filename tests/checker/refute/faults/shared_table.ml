(* The verifier reads the item from a cell that only the process of the prover has filled. *)

open Common

let last_item = ref ""

module Prover = struct
  include Held

  let get path t () =
    match audit path t with
    | Some (item, siblings) ->
        last_item := item;
        (item :: siblings, Some item)
    | None -> ([], None)
end

module Verifier = struct
  include Seen

  let get path root proof =
    let* sent, proof = next proof in
    let item = (*<*) !last_item (*> sent *) in
    let* top, rest = climb path (leaf item) proof in
    if top = root then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
