format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, successor.ml]
components:
  successor:
    interface: |
      type tree = Tip | Bin of tree auth * int * tree auth
      val above : int -> tree auth -> int option m
    prover: Successor.Prover
    verifier: Successor.Verifier
    ideal: Successor.Ideal
    digests: {tree: Successor.Verifier.digest}
