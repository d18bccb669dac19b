(* Items that were checked are remembered by their path, whatever the root. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let checked = Hashtbl.create 8

  let get path root proof =
    let* item, proof = next proof in
    let* top, rest = climb path (leaf item) proof in
    let key = (path, item, (*<*) "" (*> root *)) in
    if top = root then Hashtbl.replace checked key ();
    if Hashtbl.mem checked key then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
