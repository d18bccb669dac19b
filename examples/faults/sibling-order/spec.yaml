# refuted correctness: prover and verifier disagree on the order of the siblings.
format: 1
sources: [first.ml]
components:
  first:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val first : tree auth -> string m
    prover: First.Prover
    verifier: First.Verifier
    ideal: First.Ideal
    digests: {tree: First.Verifier.digest}
