# One proof item for each unauth, checked against its digest.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/plain.ml
backend:
  prover: Plain.Prover
  verifier: Plain.Verifier
  ideal: Ideal
