(* What one side does. *)

exception Give_up

type argument = shape * Obj.t

type action =
  (* Of a generic client. *)
  | Count
  | Raise of exn
  | Open of (hashing * argument)
  | Early of int
  | Reopen of (hashing * argument)
  | Descend of action * (shape * (Obj.t -> Obj.t option) * hashing) list
  | Sweep of int
  | Sequence of action list
  | Prepared of action list
  | Twice of action
  | Unused of action list
  (* An operation, and how many arguments prover and verifier take over from their last calls. *)
  | Call of string * (int * int) * argument list
  | Pure of action
  (* The prover sends more items, and the verifier answers what is unread. *)
  | Rest of argument
  (* With no monad: data and a query, after the root's shape; a root and two queries; a property. *)
  | Check of shape * argument list
  | Equivocate of argument list
  | Assert of string * argument list

type proof = Honest | Forged of Obj.t | Prover_alone

(* Each action has a label, and the shape of its result. An earlier run may have built their computation. *)
type run = { actions : (string * shape * action) list; built_in : int; proof : shape * proof }
type role = Prover | Verifier | Ideal
type 'a ending = Absent | Returned of 'a | Rejected | Gave_up | Failed of string

let tuple results =
  let block = Obj.new_block 0 (List.length results) in
  List.iteri (Obj.set_field block) results;
  block

(* The client's own state. It is the same on every side when a run starts. *)
let count = ref 0
let raised = ref None

(* Gives the function from the actions of a run to their computation. *)
let client role side own early =
  let return v = call side "return" [ Obj.repr v ] and unauth evi v = call side "unauth" [ evi; v ] in
  let ( let* ) c (f : Obj.t -> Obj.t) = call side "bind" [ c; Obj.repr f ] in
  let through hashing v = (fun evi -> unauth evi (call side "auth" [ evi; v ])) (evidence side hashing) in
  let seal (hashing, content) = (fun evi -> (evi, call side "auth" [ evi; own content ])) (evidence side hashing) in
  let early = List.map (fun value -> lazy (seal value)) early in
  let applied = ref [] in
  let operation name shared arguments =
    let kept = List.filteri (fun i _ -> i <= shared) !applied in
    let start = if shared = 0 || kept = [] then [ call side ("operation " ^ name) [] ] else kept in
    let further sofar argument = apply (List.hd sofar) [ own argument ] :: sofar in
    applied := [];
    let all = List.fold_left further (List.rev start) (List.filteri (fun i _ -> i >= List.length start - 1) arguments) in
    applied := List.rev all;
    List.hd all
  in
  let rec chain results = function
    | [] -> return (tuple (List.rev results))
    | part :: later -> let* x = part () in chain (x :: results) later
  in
  let rec descend c steps =
    let* x = c in
    match steps with
    | [] -> return (Some x)
    | (shape, inner, hashing) :: below -> (
        ignore (show Other shape x);
        match inner x with Some t -> descend (unauth (evidence side hashing) t) below | None -> return None)
  in
  let rec sweep i n =
    if i = n then return []
    else let* x = through (Evidence ("int", [])) (Obj.repr i) in let* more = sweep (i + 1) n in return (x :: Obj.obj more)
  in
  let rec build = function
    | Count -> incr count; return !count
    | Raise e -> if Option.is_none !raised then (raised := Some e; raise e); return ()
    | Open (hashing, content) -> through hashing (own content)
    | Early i -> (fun (lazy (evi, v)) -> unauth evi v) (List.nth early i)
    | Reopen (hashing, content) -> let* x = through hashing (own content) in through hashing x
    | Descend (first, steps) -> descend (build first) steps
    | Sweep n -> sweep 0 n
    | Sequence parts -> chain [] (List.map (fun part () -> build part) parts)
    | Prepared parts -> chain [] (List.map Fun.const (List.map build parts))
    | Twice part -> (fun c -> chain [] [ Fun.const c; Fun.const c ]) (build part)
    | Unused parts -> ignore (List.map build parts); return ()
    | Call (name, (by_prover, by_verifier), arguments) ->
        operation name (if role = Prover then by_prover else by_verifier) arguments
    | Pure action -> return (build action)
    | Rest (_, items) when role = Prover -> Obj.repr (fun () -> (items, items))
    | Rest (_, items) when role = Ideal -> Obj.repr (fun () -> items)
    | _ -> Obj.repr (fun unread -> Some ([], unread))
  in
  let built = Hashtbl.create 1 in
  fun run ->
    List.iter (fun value -> ignore (Lazy.force value)) early;
    let actions = List.map (fun (_, _, action) -> action) run.actions in
    if not (Hashtbl.mem built run.built_in) then
      Hashtbl.add built run.built_in (build (match actions with [ only ] -> only | _ -> Prepared actions));
    Hashtbl.find built run.built_in

(* Gives the function from a run, and the root and the proof that a verifier gets, to the proof that a prover
   sends, and the results. *)
let perform role side own early =
  let computation = client role side own early in
  let nothing = Obj.repr [] in
  let test accepts = (nothing, if accepts then Returned [] else Rejected) in
  let ask name arguments = call side ("operation " ^ name) (List.map own arguments) in
  let rejects e =
    List.exists (fun (key, is_it) -> key = "rejects_with" && Obj.obj (apply is_it [ Obj.repr e ])) (Lazy.force side.values)
  in
  let verify name arguments = try Obj.obj (ask name arguments) with e when rejects e -> false in
  let in_monad run proof =
    let results v = Returned (match run.actions with [ _ ] -> [ v ] | all -> List.mapi (fun i _ -> Obj.field v i) all) in
    let built = computation run in
    match (role, call side "run" (built :: (if role = Verifier then [ proof ] else []))) with
    | exception e when role = Verifier && rejects e -> (nothing, Rejected)
    | Prover, answer -> (Obj.field answer 0, results (Obj.field answer 1))
    | Verifier, answer when not (has side "run gives no option") ->
        (nothing, Option.fold ~none:Rejected ~some:results (Obj.obj answer))
    | _, answer -> (nothing, results answer)
  in
  let once run root proof =
    match (List.hd run.actions, role, fst run.proof) with
    | (_, _, Assert (name, arguments)), _, _ -> test (Obj.obj (ask name arguments))
    | (_, _, Check (_, arguments)), Ideal, _ -> test (Obj.obj (ask "claim" arguments))
    | (_, _, Check (_, arguments)), Prover, shape ->
        ignore (call side "commit" [ own (List.hd arguments) ]);
        (bare side shape (ask "claim" arguments), Returned [])
    | (_, _, Check (of_root, [ _; query ])), _, shape -> test (verify "claim" [ (of_root, root); query; (shape, proof) ])
    | (_, _, Equivocate (_ :: queries)), Ideal, _ -> test (not (Obj.obj (ask "conflict" queries)))
    | (_, _, Equivocate [ root; first; second ]), _, Tuple [ shape; _ ] ->
        let accepts query i = verify "conflict" [ root; query; (shape, Obj.field proof i) ] in
        test (accepts first 0 && accepts second 1)
    | _ -> in_monad run proof
  in
  fun run (root, proof) ->
    count := 0;
    raised := None;
    try once run root proof with
    | Ill_typed -> (nothing, Failed "gives a value that does not have its type")
    | e when Option.map Printexc.exn_slot_id !raised = Some (Printexc.exn_slot_id e) -> (nothing, Gave_up)
    | e -> (nothing, Failed ("raises " ^ Printexc.to_string e))

