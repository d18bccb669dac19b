open Chain

let ideal entries = List.fold_right (fun entry older -> Ideal.Link (entry, older)) entries Ideal.Start

let rec held = function
  | Ideal.Start -> (Prover.Start, Verifier.digest Start)
  | Ideal.Link (entry, older) ->
      let older = held older in
      (Prover.Link (entry, older), Verifier.digest (Link (entry, snd older)))

let chains = List.map ideal (Probe.lists_up_to 3 ("+" :: Probe.items))

let () =
  Probe.check chains (min_int :: max_int :: Probe.range (-1) 4) (fun chain count ->
      let held = held chain in
      Probe.case (Ideal.latest count chain) (Prover.latest count held) (Verifier.latest count (snd held)))

let () =
  Probe.check chains Probe.items (fun chain entry ->
      Probe.case_with ~held ~seen:(fun chain -> snd (held chain))
        (fun () -> Ideal.append entry chain)
        (fun () -> ([], Prover.append entry (held chain)))
        (fun proof -> Some (proof, Verifier.append entry (snd (held chain)))))
