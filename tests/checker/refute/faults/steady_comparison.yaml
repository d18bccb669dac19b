# Breaks security.
format: 1
sources: [common.ml, steady_comparison.ml]
proofs:
  member:
    commit: Steady_comparison.root
    claim: fun tree item -> Steady_comparison.mem item tree
    verify: Steady_comparison.Proof.verify
    rejects_with: [Exit]
