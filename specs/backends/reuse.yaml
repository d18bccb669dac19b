# Reuse buffering: both sides skip an item whose digest was opened earlier in the run.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/reuse.ml
backend:
  prover: Reuse.Prover
  verifier: Reuse.Verifier
  ideal: Ideal
