format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, pile.ml]
components:
  pile:
    interface: |
      type tree = Empty | Push of string * tree auth
      val pop : int -> tree auth -> (string list * tree auth) m
    prover: Pile.Prover
    verifier: Pile.Verifier
    ideal: Pile.Ideal
    digests: {tree: Pile.Verifier.digest}
