# Breaks security.
format: 1
sources: [common.ml, last_slot.ml]
components:
  slots:
    interface: |
      type tree = Free | Used of string | Fork of tree auth * tree auth
      val has_room : int -> tree auth -> bool
    verifier: Last_slot.Verifier
    ideal: Last_slot.Ideal
    digests: {tree: Last_slot.Verifier.digest}
    requires: {has_room: fun count tree -> 0 <= count && count <= 16 && Last_slot.Ideal.fits count tree}
