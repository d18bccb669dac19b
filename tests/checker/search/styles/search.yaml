format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, search.ml]
components:
  search:
    interface: |
      type tree = [ `left of string * int | `right of string * (tree auth * tree auth) ]
      val lookup : string -> tree auth -> int option m
    prover: Search.Prover (Plain.Prover)
    verifier: Search.Verifier (Plain.Verifier)
    ideal: Search.Reference
