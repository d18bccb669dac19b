open Inclusion

let children = Verifier.(digest (Leaf "a") ^ digest (Leaf ""))
let queries = Probe.(pairs (pairs (range (-1) 4) (range 0 5)) (children :: "2" :: items))

let () =
  Binary_trees.check queries (fun tree held root ((index, size), item) ->
      Probe.case ~provable:(Ideal.present index size item tree)
        (Ideal.includes index size item tree)
        (Prover.includes index size item held)
        (Verifier.includes index size item root))
