format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, block.ml]
components:
  block:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val confirms : string -> tree auth -> bool m
    prover: Block.Prover
    verifier: Block.Verifier
    ideal: Block.Reference
    digests: {tree: Block.Verifier.digest}
    requires: {confirms: Block.Reference.well_formed}
    provable_when: {confirms: Block.Reference.occurs}
