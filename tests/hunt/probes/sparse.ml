open Sparse

let ideal = Probe.fold ~empty:Ideal.Empty ~leaf:(fun value -> Ideal.Leaf value) ~node:(fun l r -> Ideal.Node (l, r))

let held shape =
  Probe.fold shape
    ~empty:(Prover.Empty, Verifier.digest Empty)
    ~leaf:(fun value -> (Prover.Leaf value, Verifier.digest (Leaf value)))
    ~node:(fun l r -> (Prover.Node (l, r), Verifier.digest (Node (snd l, snd r))))

let root shape = snd (held shape)
let shapes = Probe.shapes ~tips:[ Empty; Leaf ""; Leaf "a" ] root

let () =
  Probe.check ~forged:(Probe.posing root) shapes (Probe.lists_up_to 3 [ Left; Right ]) (fun shape ->
      let tree = ideal shape and held = held shape in
      fun key ->
        Probe.case ~provable:(Ideal.fits key tree) (Ideal.find key tree) (Prover.find key held)
          (Verifier.find key (snd held)))
