# Breaks binding.
format: 1
sources: [common.ml, open_end.ml]
proofs:
  entry:
    commit: Open_end.head
    claim: fun entries (index, entry) -> index >= 0 && List.nth_opt entries index = Some entry
    prove: fun entries (index, _) -> Open_end.prove entries index
    verify: fun head (index, entry) proof -> Open_end.verify head index entry proof
    conflict: fun (i, x) (j, y) -> i = j && x <> y
properties:
  short: fun entries -> String.length (snd (Open_end.head entries)) = 32
