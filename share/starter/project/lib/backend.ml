(* The programs and the spec both take their backend from here, so what is proved is what runs. *)

module Prover = Authentikit.Plain.Prover
module Verifier = Authentikit.Plain.Verifier
module Ideal = Authentikit.Ideal
