# Breaks security.
format: 1
sources: [common.ml, distant_neighbours.ml]
components:
  distant_neighbours:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val absent : string -> tree auth -> bool m
    verifier: Distant_neighbours.Verifier
    ideal: Distant_neighbours.Ideal
    digests: {tree: Common.digest}
    requires: {absent: Distant_neighbours.Ideal.sorted}
