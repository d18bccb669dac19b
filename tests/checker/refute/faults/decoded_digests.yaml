# Breaks security.
format: 1
sources: [decoded_digests.ml]
proofs:
  member:
    commit: Decoded_digests.root
    claim: fun tree item -> Decoded_digests.mem item tree
    verify: Decoded_digests.verify
