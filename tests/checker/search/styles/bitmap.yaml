format: 1
sources: [../../../../authentikit/kit.ml, ../../../../authentikit/wire.ml, ../../../../authentikit/plain.ml, bitmap.ml]
components:
  bitmap:
    interface: |
      type tree = Empty | Leaf of string | Node of tree auth * tree auth
      val holds : bool list -> string -> tree auth -> bool m
    prover: Bitmap.Prover
    verifier: Bitmap.Verifier
    ideal: Bitmap.Ideal
    digests: {tree: Bitmap.Verifier.digest}
    provable_when: {holds: Bitmap.Ideal.present}
