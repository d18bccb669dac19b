(* The client's own state. It is the same on every side when a run starts. *)

exception Give_up

let count = ref 0
let raised = ref None

let once build =
  let built = ref None in
  fun () ->
    if Option.is_none !built then built := Some (build ());
    Option.get !built

(* Results are looked at by their shapes, since a faulty cast can give one of any representation. *)

type shape =
  | Unit | Bool | Int | String | Auth
  | Tuple of shape list
  | Option of shape
  | List of shape
  | Sum of shape * shape

exception Ill_typed

let rec show shape v =
  let block size = Obj.is_block v && Obj.tag v = 0 && Obj.size v = size in
  let immediate n = v == Obj.repr n in
  match shape with
  | Auth -> "<auth>"
  | Unit when immediate 0 -> "()"
  | Bool when immediate 0 || immediate 1 -> string_of_bool (Obj.obj v)
  | Int when Obj.is_int v -> string_of_int (Obj.obj v)
  | String when Obj.tag v = Obj.string_tag -> Printf.sprintf "%S" (Obj.obj v)
  | Tuple parts when block (List.length parts) ->
      "(" ^ String.concat ", " (List.mapi (fun i part -> show part (Obj.field v i)) parts) ^ ")"
  | Option _ when immediate 0 -> "None"
  | Option item when block 1 -> "Some (" ^ show item (Obj.field v 0) ^ ")"
  | List _ when immediate 0 -> "[]"
  | List item when block 2 -> show item (Obj.field v 0) ^ " :: " ^ show shape (Obj.field v 1)
  | Sum (l, _) when block 2 && Obj.field v 0 == Obj.repr `left -> "`left (" ^ show l (Obj.field v 1) ^ ")"
  | Sum (_, r) when block 2 && Obj.field v 0 == Obj.repr `right -> "`right (" ^ show r (Obj.field v 1) ^ ")"
  | _ -> raise Ill_typed

(* What one side does. *)

type proof = Honest | Forged of string list | Prover_alone
type ending = Absent | Returned of string | Rejected | Gave_up | Failed of string

(* A side is a function for each run, from the proof that it gets to the one that it sends, and its result. *)
type side = unit -> (string list -> string list * Obj.t option) list

let prove run client _ = let sent, a = run (client ()) in (sent, Some (Obj.repr a))
let verify run client proof = ([], Option.map Obj.repr (run (client ()) proof))
let refer run client _ = ([], Some (Obj.repr (run (client ()))))

let perform (side : side) shapes proofs =
  let side = lazy (side ()) in
  let is_own e = Option.map Printexc.exn_slot_id !raised = Some (Printexc.exn_slot_id e) in
  let attempt i (shape, proof) =
    count := 0;
    raised := None;
    try
      match Option.map (fun items -> List.nth (Lazy.force side) i items) proof with
      | None -> ([], Absent)
      | Some (_, None) -> ([], Rejected)
      | Some (sent, Some a) -> (sent, Returned (show shape a))
    with
    | Ill_typed -> ([], Failed "gives a value that does not have its type")
    | e -> ([], if is_own e then Gave_up else Failed ("raises " ^ Printexc.to_string e))
  in
  List.mapi attempt (List.combine shapes proofs)

(* The judgement. Only the last run is judged. *)

type property = Safety | Security | Correctness

let is_fault property prover verifier ideal =
  match (property, prover, verifier, ideal) with
  | Safety, _, _, _ -> List.exists (function Failed _ -> true | _ -> false) [ prover; verifier; ideal ]
  | Security, _, Returned _, (Returned _ | Gave_up) -> verifier <> ideal
  | Correctness, Returned _, _, Gave_up | Correctness, Gave_up, _, Returned _ -> true
  | Correctness, Returned _, _, Returned _ -> prover <> ideal || verifier <> ideal
  | _ -> false

let check property ~prover ~verifier ~ideal runs =
  let last items = List.hd (List.rev items) in
  let process name side =
    let ask = apart name (perform side (List.map fst runs)) in
    fun proofs -> Option.value (ask proofs) ~default:(List.map (fun _ -> ([], Failed "crashes")) runs)
  in
  let on_prover = process "PROVER" prover in
  let on_verifier = process "VERIFIER" verifier in
  let on_ideal = process "IDEAL" ideal in
  let proved = on_prover (List.map (function _, Forged _ -> None | _ -> Some []) runs) in
  let delivered (_, proof) (sent, ending) =
    match (proof, ending) with Forged items, _ -> Some items | Honest, Returned _ -> Some sent | _ -> None
  in
  let proofs = List.map2 delivered runs proved in
  let p = snd (last proved) in
  let v = snd (last (on_verifier proofs)) in
  let i = snd (last (on_ideal (List.map (fun _ -> Some []) runs))) in
  let tell name = function
    | Absent -> ()
    | Returned text -> Printf.printf "the %s answers %s\n" name text
    | Rejected -> Printf.printf "the %s rejects\n" name
    | Gave_up -> Printf.printf "the %s passes the client's exception on\n" name
    | Failed what -> Printf.printf "the %s %s\n" name what
  in
  Option.iter (fun items -> Printf.printf "proof: %s\n" (show (List String) (Obj.repr items))) (last proofs);
  List.iter2 tell [ "prover"; "verifier"; "ideal" ] [ p; v; i ];
  if is_fault property p v i then (print_endline "The fault is there."; exit 1) else print_endline "The fault is gone."
