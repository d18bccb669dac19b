format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, rank.ml]
components:
  rank:
    interface: |
      type tree = Leaf of string | Node of int * tree auth * tree auth
      val before : bool list -> tree auth -> (string * int) m
    prover: Rank.Prover
    verifier: Rank.Verifier
    ideal: Rank.Ideal
    digests: {tree: Rank.Verifier.digest}
    provable_when: {before: Rank.Ideal.reaches}
