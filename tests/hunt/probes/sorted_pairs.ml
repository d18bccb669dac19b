open Sorted_pairs

let digest = Verifier.sorted_digest
let a = digest (Leaf "a") and b = digest (Leaf "")

let () =
  Binary_trees.check ~digest (Probe.items @ [ "1"; "2"; "3"; "4"; a ^ b; b ^ a ]) (fun tree held root item ->
      Probe.case ~provable:(Ideal.occurs item tree)
        (Ideal.mem item tree) (Prover.mem item held) (Verifier.mem item root))
