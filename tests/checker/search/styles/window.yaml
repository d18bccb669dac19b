format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, window.ml]
components:
  window:
    interface: |
      type tree = Tip | Bin of tree auth * (int * int) * tree auth
      val total : int -> int -> tree auth -> int m
    prover: Window.Prover
    verifier: Window.Verifier
    ideal: Window.Ideal
    digests: {tree: Window.Verifier.digest}
