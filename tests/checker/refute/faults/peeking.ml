(* After its own items, the verifier also takes one that looks like a checksum. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let is_trailer item = (*<*) String.length item = 8 && String.sub item 0 4 = "crc=" (*> false *)

  let get path root proof =
    let* item, proof = next proof in
    let* top, rest = climb path (leaf item) proof in
    let rest = match rest with first :: more when is_trailer first -> more | _ -> rest in
    if top = root then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
