# Breaks correctness.
format: 1
sources: [common.ml, tombstone.ml]
components:
  tombstone:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Tombstone.Prover
    verifier: Tombstone.Verifier
    ideal: Tombstone.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
