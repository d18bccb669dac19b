format: 1
sources: [allowlist.ml]
proofs:
  member:
    commit: Allowlist.root
    claim: fun list name -> Allowlist.mem name list
    prove: fun list name -> Option.get (Allowlist.prove list name)
    verify: Allowlist.verify
