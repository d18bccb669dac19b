# Breaks security.
format: 1
sources: [common.ml, repeated_claim.ml]
components:
  repeated_claim:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val all : (bool list * string) list -> tree auth -> bool m
    verifier: Repeated_claim.Verifier
    ideal: Repeated_claim.Ideal
    digests: {tree: Common.digest}
