# refuted security: a backend does not hash the last proof item.
format: 1
sources:
  - ../../../specs/lib/kit.ml
  - ../../../specs/lib/wire.ml
  - ../../../specs/lib/ideal.ml
  - ../../../specs/lib/plain.ml
  - hasty.ml
backend:
  prover: Plain.Prover
  verifier: Hasty
  ideal: Ideal
