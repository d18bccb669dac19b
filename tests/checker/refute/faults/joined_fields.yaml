# Breaks security.
format: 1
sources: [common.ml, joined_fields.ml]
components:
  joined_fields:
    interface: |
      type entry = { key : string; value : string }
      val lookup : string -> entry auth -> string option m
    verifier: Joined_fields.Verifier
    ideal: Joined_fields.Ideal
    digests: {entry: Joined_fields.digest}
