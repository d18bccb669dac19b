format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, counted.ml]
components:
  counted:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val retrieve : [ `L | `R ] list -> tree auth -> string option m
    prover: Counted.Prover (Plain.Prover)
    verifier: Counted.Verifier (Plain.Verifier)
    ideal: Counted.Reference
