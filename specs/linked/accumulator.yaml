# The accumulator backend, retrieve' on top of it, and a generic Merkle tree that is linked to both.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/plain.ml
  - ../../authentikit/accumulator.ml
  - ../lib/merkle.ml
  - ../lib/retrieve.ml
backend:
  prover: Accumulator.Prover
  verifier: Plain.Verifier
  ideal: Ideal
components:
  fast_retrieve:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val retrieve : [ `L | `R ] list -> tree auth -> string option m
    prover: Retrieve.Prover (Accumulator.Prover)
    verifier: Retrieve.Verifier (Plain.Verifier)
    ideal: Retrieve.Reference
clients:
  merkle:
    functor: Merkle.With_fast_retrieve
    uses: [fast_retrieve]
