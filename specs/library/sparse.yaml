# A sparse Merkle tree that proves membership and absence. Absence needs that nothing hashes to the zeros of `Empty`.
format: 1
sources: [sparse.ml]
components:
  sparse:
    interface: |
      type tree = Empty | Leaf of string | Node of tree auth * tree auth
      val find : Sparse.step list -> tree auth -> string option m
    prover: Sparse.Prover
    verifier: Sparse.Verifier
    ideal: Sparse.Ideal
    digests: {tree: Sparse.Verifier.digest}
    provable_when: {find: Sparse.Ideal.fits}
    no_preimage: ["0000000000000000000000000000000000000000000000000000000000000000"]
