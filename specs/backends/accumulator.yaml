# The prover gathers its items backwards, and reverses them once.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/plain.ml
  - ../lib/accumulator.ml
backend:
  prover: Accumulator.Prover
  verifier: Plain.Verifier
  ideal: Ideal
