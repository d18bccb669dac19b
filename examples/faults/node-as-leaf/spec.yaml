# refuted security: an inner node passes for a leaf.
format: 1
sources: [guests.ml]
components:
  guests:
    interface: |
      type tree = Leaf of string | Node of tree auth * tree auth
      val invited : string -> tree auth -> bool m
    verifier: Guests.Verifier
    ideal: Guests.Ideal
    digests: {tree: Guests.Verifier.digest}
