# Breaks safety.
format: 1
sources: [common.ml, depth_byte.ml]
components:
  depth_byte:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Depth_byte.Prover
    verifier: Depth_byte.Verifier
    ideal: Depth_byte.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
