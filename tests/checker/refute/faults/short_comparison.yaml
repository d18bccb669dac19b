# Breaks security.
format: 1
sources: [common.ml, short_comparison.ml]
components:
  short_comparison:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Short_comparison.Prover
    verifier: Short_comparison.Verifier
    ideal: Short_comparison.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
