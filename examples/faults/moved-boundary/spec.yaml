# refuted security: bytes move from one field to the next.
format: 1
sources: [setting.ml]
components:
  setting:
    interface: |
      type setting = { key : string; value : string }
      val value_of : setting auth -> string m
    prover: Setting.Prover
    verifier: Setting.Verifier
    ideal: Setting.Ideal
    digests: {setting: Setting.Verifier.digest}
