# Breaks correctness.
format: 1
sources: [common.ml, separator.ml]
components:
  separator:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Separator.Prover
    verifier: Separator.Verifier
    ideal: Separator.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
