# Reuse buffering whose verifier keeps decoded values of any type, behind Obj.magic.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/reuse.ml
  - ../../authentikit/heterogeneous.ml
backend:
  prover: Reuse.Prover
  verifier: Heterogeneous.Verifier
  ideal: Ideal
