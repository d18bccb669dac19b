# A multiproof for two paths, which holds no digest that the verifier can compute.
format: 1
sources: [binary.ml, two_paths.ml]
components:
  two_paths:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val find_both : Binary.step list -> Binary.step list -> tree auth -> (string option * string option) m
    prover: Two_paths.Prover
    verifier: Two_paths.Verifier
    ideal: Two_paths.Ideal
    digests: {tree: Binary.Verifier.digest}
    provable_when: {find_both: Two_paths.Ideal.reach_leaves}
