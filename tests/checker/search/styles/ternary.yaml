format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, ternary.ml]
components:
  ternary:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth * tree auth
      val get : int list -> tree auth -> string option m
    prover: Ternary.Prover
    verifier: Ternary.Verifier
    ideal: Ternary.Reference
    digests: {tree: Ternary.Verifier.digest}
    provable_when: {get: Ternary.Reference.present}
