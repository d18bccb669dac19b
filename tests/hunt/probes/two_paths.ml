open Two_paths

let paths = Binary.[ Left; Left; Right ] :: Binary.[ Left; Left; Left ] :: Binary_trees.paths 2

let () =
  Binary_trees.check (Probe.pairs paths paths) (fun tree held root (a, b) ->
      Probe.case ~provable:(Ideal.reach_leaves a b tree)
        (Ideal.find_both a b tree) (Prover.find_both a b held) (Verifier.find_both a b root))
