# Breaks correctness.
format: 1
sources: [common.ml, narrow_counter.ml]
proofs:
  item:
    requires: fun (position, _) -> 0 <= position && position < 100_000
    commit: fun (position, item) -> Narrow_counter.digest position item
    claim: fun (_, item) asked -> item = asked
    prove: Narrow_counter.prove
    verify: Narrow_counter.verify
