# Breaks correctness.
format: 1
sources: [common.ml, shared_table.ml]
components:
  shared_table:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Shared_table.Prover
    verifier: Shared_table.Verifier
    ideal: Shared_table.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
