# A backend, a component on it, and a client of both.
format: 1
sources:
  - ../../authentikit/kit.ml
  - ../../authentikit/wire.ml
  - ../../authentikit/ideal.ml
  - ../../authentikit/plain.ml
  - ../../specs/lib/merkle.ml
  - ../../specs/lib/retrieve.ml
backend:
  prover: Plain.Prover
  verifier: Plain.Verifier
  ideal: Ideal
components:
  fast_retrieve:
    interface: |
      type tree = [ `left of string | `right of tree auth * tree auth ]
      val retrieve : [ `L | `R ] list -> tree auth -> string option m
    prover: Retrieve.Prover (Plain.Prover)
    verifier: Retrieve.Verifier (Plain.Verifier)
    ideal: Retrieve.Reference
clients:
  merkle:
    functor: Merkle.With_fast_retrieve
    uses: [fast_retrieve]
