(* The judgement. Only the last run is judged. *)

type property = Safety | Security | Correctness | Binding | Holds

let last items = List.hd (List.rev items)

let meets ideal own condition (_, _, action) =
  let holds name arguments =
    (not (has ideal (condition ^ name)))
    || try Obj.obj (call ideal (condition ^ name) (List.map own arguments)) with _ -> false
  in
  match action with
  | Call (name, _, arguments) | Pure (Call (name, _, arguments)) -> holds name arguments
  | Check (_, data :: _) -> holds "claim" [ data ]
  | _ -> true

(* How a side's results depart from the ideal's bare ones, and whether each is a result of the client's. *)
let departures verifier side actions got wanted =
  let compare (_, shape, action) (got, wanted) =
    let got = try show side.layout shape got with Ill_typed when side.layout <> Other -> "a value of another type" in
    let wanted = show side.layout shape (if side.layout = Other then wanted else honest verifier side shape wanted) in
    let is_result = match action with Rest _ -> false | _ -> true in
    let text = Printf.sprintf "%s %s, and should give %s" (if is_result then "gives" else "leaves unread") got wanted in
    if got = wanted then [] else [ (is_result, text) ]
  in
  if got = [] then [] else List.concat (List.map2 compare actions (List.combine got wanted))

let faults property ~provable prover verifier ideal =
  let failure name = function Failed what -> [ name ^ " " ^ what ] | _ -> [] in
  let wrong name = function Returned all -> List.map (fun (_, text) -> name ^ " " ^ text) all | _ -> [] in
  let failures = failure "the prover" prover @ failure "the verifier" verifier @ failure "the ideal" ideal in
  match (property, prover, verifier, ideal) with
  | Safety, _, _, _ -> failures
  | Holds, _, _, Rejected -> [ "the property is false" ]
  | Holds, _, _, _ -> failure "the property" ideal
  | Binding, _, Returned _, Rejected -> [ "the verifier accepts both queries, and they conflict" ]
  | Security, _, Returned _, Rejected -> [ "the verifier accepts, and the claim is false" ]
  | Security, _, Returned _, Gave_up -> [ "the verifier accepts, and the client raises on the ideal" ]
  | Security, _, Returned all, _ -> wrong "the verifier" (Returned (List.filter fst all))
  | (Security | Binding), _, _, _ -> []
  | Correctness, _, _, _ when prover = Absent || not provable -> []
  | Correctness, Returned _, _, Gave_up | Correctness, Gave_up, _, Returned _ -> [ "the client raises on one side only" ]
  | Correctness, Returned _, (Rejected | Gave_up), _ -> [ "the verifier rejects the prover's proof" ]
  | Correctness, _, _, _ -> failures @ wrong "the prover" prover @ wrong "the verifier" verifier

let describe (label, _, action) =
  match action with
  | Call (_, _, arguments) | Pure (Call (_, _, arguments)) | Check (_, arguments) | Equivocate arguments | Assert (_, arguments) ->
      print_endline (String.concat " " (label :: List.map (fun (shape, v) -> show Content shape v) arguments))
  | _ -> print_endline label

let check property ~prover ~verifier ~ideal ~early runs =
  let judged = last runs and nothing = Obj.repr [] in
  let own side (shape, v) = honest verifier side shape v in
  let scheme run = match run.actions with [ (_, _, Check (root, data :: _)) ] -> Some (root, data) | _ -> None in
  (* A side makes each run for which it has an input. It keeps the endings, with [sum_up] of the last results. *)
  let make role side sum_up inputs =
    let perform = perform role side (own side) early in
    let one run input =
      match Option.fold ~none:(nothing, Absent) ~some:(perform run) input with
      | sent, Returned results -> (
          try (sent, Returned (if run == judged then sum_up results else []))
          with Ill_typed -> (sent, Failed "gives a value that does not have its type"))
      | sent, ((Absent | Rejected | Gave_up | Failed _) as ending) -> (sent, ending)
    in
    List.map2 one runs inputs
  in
  let on_ideal inputs =
    let bared (_, shape, _) v = ignore (show ideal.layout shape v); bare ideal shape v in
    let sum_up = function [] -> [] | results -> List.map2 bared judged.actions results in
    let all_meet condition run = List.for_all (meets ideal (own ideal) condition) run.actions in
    if not (List.for_all (all_meet "requires ") runs) then None
    else (fun endings -> Some (endings, all_meet "provable_when " judged)) (make Ideal ideal sum_up inputs)
  in
  let on role side (expected, inputs) =
    let sum_up got = match expected with Returned wanted -> departures verifier side judged.actions got wanted | _ -> [] in
    make role side sum_up inputs
  in
  let commit i =
    let root, data = Option.get (scheme (List.nth runs i)) in
    try Ok (bare verifier root (call verifier "commit" [ own verifier data ]))
    with e -> Error ("gets no root, for commit raises " ^ Printexc.to_string e)
  in
  let ask_ideal = apart "IDEAL" on_ideal and ask_commit = apart "COMMIT" commit in
  let ask_prover = apart "PROVER" (on Prover prover) and ask_verifier = apart "VERIFIER" (on Verifier verifier) in
  let crashed () = List.map (fun _ -> (nothing, Failed "crashes")) runs in
  let survived = function Some endings -> endings | None -> crashed () in
  let given is_involved = if is_involved then Some (nothing, nothing) else None in
  let judge (on_ideal, provable) =
    let expected = snd (last on_ideal) in
    let proves run (_, ending) =
      match (snd run.proof, ending) with
      | Forged _, _ -> false
      | _, Returned _ -> prover != absent
      | _ -> prover != absent && Option.is_none (scheme run)
    in
    let proved = survived (ask_prover (expected, List.map given (List.map2 proves runs on_ideal))) in
    let delivered run (sent, ending) =
      match (snd run.proof, ending) with Forged proof, _ -> Some proof | Honest, Returned _ -> Some sent | _ -> None
    in
    let proofs = List.map2 delivered runs proved in
    let root i run = if Option.is_none (scheme run) then Ok nothing else Option.value (ask_commit i) ~default:(Error "crashes") in
    let roots = List.mapi root runs in
    let input root proof = match (root, proof) with Ok root, Some proof -> Some (root, proof) | _ -> None in
    let verified = snd (last (survived (ask_verifier (expected, List.map2 input roots proofs)))) in
    Option.iter (fun proof -> Printf.printf "proof: %s\n" (show Content (fst judged.proof) proof)) (last proofs);
    faults property ~provable (snd (last proved)) (match last roots with Ok _ -> verified | Error e -> Failed e) expected
  in
  List.iter describe judged.actions;
  let of_ideal run = match snd run.proof with Prover_alone -> given (Option.is_some (scheme run)) | _ -> given true in
  let on_ideal = Option.value (ask_ideal (List.map of_ideal runs)) ~default:(Some (crashed (), true)) in
  match Option.fold ~none:[] ~some:judge on_ideal with
  | [] -> print_endline "The fault is gone."
  | found ->
      List.iter (Printf.printf "FAULT: %s\n") found;
      exit 1
