# Breaks security.
format: 1
sources: [common.ml, trailing_tag.ml]
components:
  trailing_tag:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val has : string -> tree auth -> bool m
    verifier: Trailing_tag.Verifier
    ideal: Trailing_tag.Ideal
    digests: {tree: Trailing_tag.digest}
