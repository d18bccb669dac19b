# Breaks security.
format: 1
sources: [common.ml, old_version.ml]
components:
  old_version:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    verifier: Old_version.Verifier
    ideal: Old_version.Ideal
    digests: {tree: Common.digest}
