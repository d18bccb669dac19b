# The stateful backend, retrieve' on top of it, and a generic Merkle tree that is linked to both.
format: 1
sources:
  - ../lib/kit.ml
  - ../lib/wire.ml
  - ../lib/ideal.ml
  - ../lib/plain.ml
  - ../lib/accumulator.ml
  - ../lib/stateful.ml
  - ../lib/merkle.ml
  - ../lib/retrieve.ml
backend:
  prover: Stateful.Prover
  verifier: Stateful.Verifier
  ideal: Ideal
components:
  fast_retrieve:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val retrieve : [ `L | `R ] list -> tree auth -> string option m
    prover: Retrieve.Prover (Stateful.Prover)
    verifier: Retrieve.Verifier (Stateful.Verifier)
    ideal: Retrieve.Reference
clients:
  merkle:
    functor: Merkle.With_fast_retrieve
    uses: [fast_retrieve]
