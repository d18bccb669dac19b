(* Two zero bytes at the start of a digest are taken for padding. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let is_padding digest = (*<*) String.sub digest 0 2 = "\000\000" (*> digest = "" *)

  let get path root proof =
    let* item, proof = next proof in
    let* top, rest = climb path (leaf item) proof in
    if top = root && not (is_padding (leaf item)) then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
