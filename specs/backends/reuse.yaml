# Reuse buffering: both sides skip an item whose digest was opened earlier in the run.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/reuse.ml
backend:
  prover: Reuse.Prover
  verifier: Reuse.Verifier
  ideal: Ideal
