open Update

let held_of = Binary_trees.held Binary.Verifier.digest

let () =
  Binary_trees.check (Probe.pairs (Binary_trees.paths 3) [ "a"; "b" ]) (fun tree held root (path, item) ->
      Probe.case_with ~held:held_of ~seen:(fun tree -> snd (held_of tree))
        ~provable:(Ideal.reaches_leaf path item tree)
        (Ideal.set path item tree) (Prover.set path item held) (Verifier.set path item root))
