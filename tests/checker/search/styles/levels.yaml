format: 1
sources: [levels.ml]
components:
  levels:
    interface: |
      type tree = [ `Leaf of string | `Node of tree auth * tree auth ]
      val holds : int -> int -> string -> tree auth -> bool m
    prover: Levels.Prover
    verifier: Levels.Verifier
    ideal: Levels.Ideal
    digests: {tree: Levels.digest}
    provable_when: {holds: Levels.Ideal.present}
