(* A backend's verifier that saves one hash for each proof: it does not check the last item. The mend:
   check every item. *)

include Plain.Verifier

let unauth (evi : 'a Authenticatable.evi) digest = function
  | [ last ] -> Option.map (fun value -> ([], value)) (evi.read last)
  | proof -> unauth evi digest proof
