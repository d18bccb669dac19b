# The prover gathers its items backwards, and reverses them once.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/plain.ml
  - ../../authentikit/accumulator.ml
backend:
  prover: Accumulator.Prover
  verifier: Plain.Verifier
  ideal: Ideal
