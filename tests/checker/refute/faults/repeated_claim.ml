(* Claims are sorted and made unique by their path, so a second one for a path goes unchecked. *)

open Common

module Verifier = struct
  include Seen

  let rec each root proof = function
    | [] -> Some (proof, true)
    | (path, item) :: claims ->
        let* top, rest = climb path (leaf item) proof in
        if top = root then each root rest claims else None

  let order = (*<*) fun (p, _) (q, _) -> compare p q (*> compare *)
  let all claims root proof = each root proof (List.sort_uniq order claims)
end

module Ideal = struct
  include Plain

  let all claims t () = List.for_all (fun (path, item) -> find path t = Some item) claims
end
