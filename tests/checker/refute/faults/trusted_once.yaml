# Breaks security.
format: 1
sources: [common.ml, trusted_once.ml]
proofs:
  item:
    commit: Common.leaf
    claim: String.equal
    prove: fun _ _ -> ()
    verify: Trusted_once.verify
