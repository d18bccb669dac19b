# The inclusion proof of RFC 6962, by leaf index and tree size, for logs of any size.
format: 1
sources: [binary.ml, inclusion.ml]
components:
  inclusion:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val includes : int -> int -> string -> tree auth -> bool m
    prover: Inclusion.Prover
    verifier: Inclusion.Verifier
    ideal: Inclusion.Ideal
    digests: {tree: Binary.Verifier.digest}
    provable_when: {includes: Inclusion.Ideal.present}
