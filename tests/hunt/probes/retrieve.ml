module Prover = Retrieve.Prover (Plain.Prover)
module Verifier = Retrieve.Verifier (Plain.Verifier)

let ideal : _ -> Retrieve.Reference.tree = Probe.fold ~leaf:(fun item -> `left item) ~node:(fun l r -> `right (l, r))

(* The spec names no backend, so its digests are in the built-in wire format, whatever becomes of [Wire]. *)
let held : _ -> Prover.tree * string =
  Probe.fold
    ~leaf:(fun item -> (`left item, Probe.hash ("ls" ^ item)))
    ~node:(fun l r -> (`right (l, r), Probe.hash ("rp33:s" ^ snd l ^ "s" ^ snd r)))

let () =
  Probe.check (Probe.shapes (fun shape -> snd (held shape))) (Probe.lists_up_to 3 [ `L; `R ]) (fun shape ->
      let tree = ideal shape and held = held shape in
      fun path ->
        Probe.case (Retrieve.Reference.retrieve path tree) (Prover.retrieve path held)
          (Verifier.retrieve path (snd held)))
