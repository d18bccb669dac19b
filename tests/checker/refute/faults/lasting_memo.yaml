# Breaks security.
format: 1
sources: [common.ml, lasting_memo.ml]
components:
  lasting_memo:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Lasting_memo.Prover
    verifier: Lasting_memo.Verifier
    ideal: Lasting_memo.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
