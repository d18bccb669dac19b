# Breaks security.
format: 1
sources: [common.ml, leaf_as_node.ml]
components:
  leaf_as_node:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val has : string -> tree auth -> bool m
    verifier: Leaf_as_node.Verifier
    ideal: Leaf_as_node.Ideal
    digests: {tree: Leaf_as_node.digest}
