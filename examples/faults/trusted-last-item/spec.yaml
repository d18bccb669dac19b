# refuted security: a backend does not hash the last proof item.
format: 1
sources:
  - ../../../authentikit/kit.ml
  - ../../../authentikit/wire.ml
  - ../../../authentikit/ideal.ml
  - ../../../authentikit/plain.ml
  - hasty.ml
backend:
  prover: Plain.Prover
  verifier: Hasty
  ideal: Ideal
