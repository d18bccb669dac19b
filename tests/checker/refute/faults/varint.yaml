# Breaks correctness.
format: 1
sources: [common.ml, varint.ml]
components:
  varint:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Varint.Prover
    verifier: Varint.Verifier
    ideal: Varint.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
