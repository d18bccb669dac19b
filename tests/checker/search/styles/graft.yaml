format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, graft.ml]
components:
  graft:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val graft : bool list -> tree auth -> tree auth -> (tree auth * tree auth) m
    prover: Graft.Prover
    verifier: Graft.Verifier
    ideal: Graft.Ideal
    digests: {tree: Graft.Verifier.digest}
    provable_when: {graft: Graft.Ideal.reaches}
