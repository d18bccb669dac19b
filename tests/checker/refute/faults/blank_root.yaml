# Breaks binding.
format: 1
sources: [common.ml, blank_root.ml]
proofs:
  first:
    verify: fun root value siblings -> Blank_root.top value siblings = Some root
    conflict: ( <> )
