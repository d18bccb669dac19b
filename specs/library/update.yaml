# An update whose proof is the old item and one digest for each level.
format: 1
sources: [binary.ml, update.ml]
components:
  update:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val set : Binary.step list -> string -> tree auth -> tree auth m
    prover: Update.Prover
    verifier: Update.Verifier
    ideal: Update.Ideal
    digests: {tree: Binary.Verifier.digest}
    provable_when: {set: Update.Ideal.reaches_leaf}
