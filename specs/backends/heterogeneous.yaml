# Reuse buffering whose verifier keeps decoded values of any type, behind Obj.magic.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/reuse.ml
  - ../lib/heterogeneous.ml
backend:
  prover: Reuse.Prover
  verifier: Heterogeneous.Verifier
  ideal: Ideal
