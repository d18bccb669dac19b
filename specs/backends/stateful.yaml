# Heterogeneous reuse buffering with both caches on the heap.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/plain.ml
  - ../lib/accumulator.ml
  - ../lib/stateful.ml
backend:
  prover: Stateful.Prover
  verifier: Stateful.Verifier
  ideal: Ideal
