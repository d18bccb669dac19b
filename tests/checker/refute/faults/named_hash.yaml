# Breaks security.
format: 1
sources: [named_hash.ml]
hashes: {Named_hash.sponge: 16}
proofs:
  first:
    requires: fun items -> List.length items = 4
    commit: Named_hash.commit
    claim: fun items item -> List.hd items = item
    verify: Named_hash.verify
