# retrieve', the hand-written lookup whose proof is one item: the last node, and one digest for each level.
format: 1
sources: [../authentikit/kit.ml, ../authentikit/wire.ml, ../authentikit/plain.ml, lib/retrieve.ml]
components:
  fast_retrieve:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val retrieve : [ `L | `R ] list -> tree auth -> string option m
    prover: Retrieve.Prover (Plain.Prover)
    verifier: Retrieve.Verifier (Plain.Verifier)
    ideal: Retrieve.Reference
