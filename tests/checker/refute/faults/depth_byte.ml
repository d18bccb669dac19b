(* The depth is sent in one byte. *)

open Common

let header path = (*<*) String.make 1 (Char.chr (List.length path)) (*> string_of_int (List.length path) *)

module Prover = struct
  include Held

  let get path t () =
    match audit path t with
    | Some (item, siblings) -> (header siblings :: item :: siblings, Some item)
    | None -> ([], None)
end

module Verifier = struct
  include Seen

  let get path root = function
    | _ :: item :: proof ->
        let* top, rest = climb path (leaf item) proof in
        if top = root then Some (rest, Some item) else None
    | _ -> None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
