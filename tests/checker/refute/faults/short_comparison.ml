(* Only the first three bytes of the root are compared. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let same a b = (*<*) String.sub a 0 3 = String.sub b 0 3 (*> a = b *)

  let get path root proof =
    let* item, proof = next proof in
    let* top, rest = climb path (leaf item) proof in
    if same top root then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
