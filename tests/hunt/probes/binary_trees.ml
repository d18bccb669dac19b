(* The three sides of a tree of [Binary], hashed by [digest]. *)

open Binary

let ideal = Probe.fold ~leaf:(fun item -> Ideal.Leaf item) ~node:(fun l r -> Ideal.Node (l, r))

let rec held digest = function
  | Ideal.Leaf item -> (Prover.Leaf item, digest (Verifier.Leaf item))
  | Ideal.Node (l, r) ->
      let l = held digest l and r = held digest r in
      (Prover.Node (l, r), digest (Verifier.Node (snd l, snd r)))

let paths length = Probe.lists_up_to length [ Left; Right ]

let check ?(digest = Verifier.digest) queries make =
  let root shape = snd (held digest (ideal shape)) in
  Probe.check ~forged:(Probe.posing root) (Probe.shapes root) queries (fun shape ->
      let tree = ideal shape in
      make tree (held digest tree) (root shape))
