# Heterogeneous reuse buffering with both caches on the heap.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/plain.ml
  - ../../authentikit/accumulator.ml
  - ../../authentikit/stateful.ml
backend:
  prover: Stateful.Prover
  verifier: Stateful.Verifier
  ideal: Ideal
