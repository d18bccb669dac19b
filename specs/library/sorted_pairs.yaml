# Membership in a tree that sorts each pair of digests before it hashes them.
format: 1
sources: [binary.ml, sorted_pairs.ml]
components:
  sorted_pairs:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val mem : string -> tree auth -> bool m
    prover: Sorted_pairs.Prover
    verifier: Sorted_pairs.Verifier
    ideal: Sorted_pairs.Ideal
    digests: {tree: Sorted_pairs.Verifier.sorted_digest}
    provable_when: {mem: Sorted_pairs.Ideal.occurs}
