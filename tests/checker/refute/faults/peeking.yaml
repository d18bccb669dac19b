# Breaks correctness.
format: 1
sources: [common.ml, peeking.ml]
components:
  peeking:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Peeking.Prover
    verifier: Peeking.Verifier
    ideal: Peeking.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
