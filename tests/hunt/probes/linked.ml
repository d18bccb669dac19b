(* retrieve' on a named backend, hashed by that backend's evidence. It runs twice, so must leave what follows it. *)

module Check
    (P : sig include Kit.PROVER val run : 'a m -> string list * 'a end)
    (V : sig include Kit.VERIFIER val run : 'a m -> string list -> 'a option end) =
struct
  module Prover = Retrieve.Prover (P)
  module Verifier = Retrieve.Verifier (V)

  let digest = V.auth V.Authenticatable.(sum string (pair auth auth))
  let ideal : _ -> Retrieve.Reference.tree = Probe.fold ~leaf:(fun item -> `left item) ~node:(fun l r -> `right (l, r))

  let held : _ -> Prover.tree * string =
    Probe.fold
      ~leaf:(fun item -> (`left item, digest (`left item)))
      ~node:(fun l r -> (`right (l, r), digest (`right (snd l, snd r))))

  let shapes = Probe.shapes (fun shape -> snd (held shape))

  let () =
    Probe.check ~followers:[ [] ] shapes (Probe.lists_up_to 3 [ `L; `R ]) (fun shape ->
        let tree = ideal shape and held = held shape in
        fun path ->
          let prover = Prover.retrieve path held and verifier = Verifier.retrieve path (snd held) in
          Probe.case (Retrieve.Reference.retrieve path tree)
            (fun () -> P.run (P.bind prover (fun _ -> prover)))
            (fun proof -> Option.map (fun result -> ([], result)) (V.run (V.bind verifier (fun _ -> verifier)) proof)))
end
