# Breaks security.
format: 1
sources: [common.ml, staged_root.ml]
components:
  staged_root:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Staged_root.Prover
    verifier: Staged_root.Verifier
    ideal: Staged_root.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
