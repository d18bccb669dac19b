format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, preorder.ml]
components:
  preorder:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val all : tree auth -> string list m
    prover: Preorder.Prover
    verifier: Preorder.Verifier
    ideal: Preorder.Ideal
    digests: {tree: Preorder.Verifier.digest}
