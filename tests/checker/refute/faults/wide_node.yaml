# Breaks security.
format: 1
sources: [common.ml, wide_node.ml]
components:
  wide_node:
    interface: |
      type tree = Item of string | Row of tree auth list
      val get : int list -> tree auth -> string option m
    verifier: Wide_node.Verifier
    ideal: Wide_node.Ideal
    digests: {tree: Wide_node.Verifier.digest}
