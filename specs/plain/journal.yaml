format: 1
sources: [journal.ml]
proofs:
  receipt:
    commit: Journal.head
    claim: fun entries (i, entry) -> 0 <= i && i < Array.length entries && entries.(i) = entry
    prove: fun entries (i, _) -> Journal.receipt entries i
    verify: fun head (index, entry) receipt -> Journal.check head ~index ~entry receipt
    conflict: fun (i, x) (j, y) -> i = j && x <> y
    rejects_with: [Journal.Malformed]
properties:
  counts_entries: fun entries -> (Journal.head entries).length = Array.length entries
