(* The function for one path keeps the first root that it is given. *)

open Common

module Prover = struct
  include Held

  let get path t () =
    match audit path t with Some (item, siblings) -> (item :: siblings, Some item) | None -> ([], None)
end

module Verifier = struct
  include Seen

  let get path =
    let pinned = ref None in
    fun root proof ->
      if (*<*) !pinned = None (*> true *) then pinned := Some root;
      let* item, proof = next proof in
      let* top, rest = climb path (leaf item) proof in
      if Some top = !pinned then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
