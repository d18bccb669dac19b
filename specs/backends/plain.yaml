# One proof item for each unauth, checked against its digest.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/plain.ml
backend:
  prover: Plain.Prover
  verifier: Plain.Verifier
  ideal: Ideal
