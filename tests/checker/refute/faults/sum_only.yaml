# Breaks security.
format: 1
sources: [common.ml, sum_only.ml]
components:
  sum_only:
    interface: |
      type ledger = { first : int; second : int }
      val balance : ledger auth -> int m
    prover: Sum_only.Prover
    verifier: Sum_only.Verifier
    ideal: Sum_only.Ideal
    digests: {ledger: Sum_only.digest}
