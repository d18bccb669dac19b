# Breaks correctness.
format: 1
sources: [common.ml, digest_bytes.ml]
components:
  digest_bytes:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val get : bool list -> tree auth -> string option m
    prover: Digest_bytes.Prover
    verifier: Digest_bytes.Verifier
    ideal: Digest_bytes.Ideal
    digests: {tree: Common.digest}
    provable_when: {get: Common.present}
