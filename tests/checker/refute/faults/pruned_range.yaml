# Breaks security.
format: 1
sources: [common.ml, pruned_range.ml]
components:
  pruned_range:
    interface: |
      type tree = Nil | Key of tree auth * int * tree auth
      val range : int -> int -> tree auth -> int list m
    verifier: Pruned_range.Verifier
    ideal: Pruned_range.Ideal
    digests: {tree: Pruned_range.Verifier.digest}
    requires: {range: Pruned_range.Ideal.ordered}
