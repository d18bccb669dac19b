# refuted safety: a short proof item makes the verifier raise.
format: 1
sources: [journal.ml]
components:
  journal:
    interface: |
      type chain = Start | Entry of chain auth * string
      val newest : chain auth -> string option m
    verifier: Journal.Verifier
    ideal: Journal.Ideal
    digests: {chain: Journal.Verifier.digest}
