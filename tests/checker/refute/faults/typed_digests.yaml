# Breaks security.
format: 1
sources: [typed_digests.ml]
proofs:
  path:
    commit: Typed_digests.root
    claim: fun tree (path, item) -> Typed_digests.find path tree = Some item
    verify: Typed_digests.verify
