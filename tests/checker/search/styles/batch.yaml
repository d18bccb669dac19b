format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, batch.ml]
components:
  batch:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val many : bool list list -> tree auth -> string list m
    prover: Batch.Prover
    verifier: Batch.Verifier
    ideal: Batch.Ideal
    digests: {tree: Batch.Verifier.digest}
    provable_when: {many: Batch.Ideal.all_there}
