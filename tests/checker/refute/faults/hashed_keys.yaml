# Breaks security.
format: 1
sources: [common.ml, hashed_keys.ml]
components:
  hashed_keys:
    interface: |
      type tree = Empty | Entry of string | Split of tree auth * tree auth
      val mem : string -> tree auth -> bool m
    verifier: Hashed_keys.Verifier
    ideal: Hashed_keys.Ideal
    digests: {tree: Hashed_keys.Verifier.digest}
