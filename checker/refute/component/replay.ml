(* The sides give their types different names, and may seal them. So values are handled by their shapes. *)
type shape =
  | Unit
  | Bool
  | Char
  | Int
  | String
  | Tuple of shape list
  | Record of (string * shape) list
  | List of shape
  | Variant of (string * int * shape list) list
  | Polymorphic of (string * int * shape list) list
  | Auth of hashing * shape

and hashing = Evidence of string * hashing list | Digest_function of string

(* Where a side's [auth] keeps what. *)
type layout = Content | Digest | Block of int * layout list | Constant of int | Other
type side = { values : (string * Obj.t) list Lazy.t; layout : layout }
type argument = shape * Obj.t

(* A call names its operation, and how many arguments prover and verifier take over from their last calls.
   [Open] is the backend's [unauth]. In [Rest] the prover sends more items, and the verifier answers what is unread. *)
type step = Call of string * (int * int) | Pure_call of string * (int * int) | Open | Rest
type action = { step : step; arguments : argument list; result : shape }
type proof = Honest | Forged of string list | Prover_alone
type run = { actions : action list; proof : proof }
type property = Safety | Security | Correctness
type ending = Returned of Obj.t list | Rejected | Failed of string

let apply f arguments = List.fold_left (fun f a -> (Obj.obj f : Obj.t -> Obj.t) a) f arguments
let find side name = List.assoc name (Lazy.force side.values)
let call side name arguments = apply (find side name) arguments

let case shape v =
  let is (_, tag, fields) =
    match shape with
    | _ when Obj.is_int v -> fields = [] && tag = Obj.obj v
    | Polymorphic _ -> List.length fields = 1 && tag = Obj.obj (Obj.field v 0)
    | _ -> List.length fields = Obj.size v && tag = Obj.tag v
  in
  match shape with Variant cases | Polymorphic cases -> List.find is cases | _ -> raise Not_found

(* The shapes of the fields of a block. *)
let fields shape v =
  match shape with
  | _ when Obj.is_int v -> []
  | Tuple parts -> parts
  | Record parts -> List.map snd parts
  | List item -> [ item; shape ]
  | Variant _ -> (fun (_, _, parts) -> parts) (case shape v)
  | Polymorphic _ -> (fun (_, _, parts) -> Int :: parts) (case shape v)
  | _ -> []

let map_fields f shape v =
  match fields shape v with
  | [] -> v
  | parts ->
      let copy = Obj.dup v in
      List.iteri (fun i part -> Obj.set_field copy i (f part (Obj.field v i))) parts;
      copy

let rec part wanted layout v =
  match layout with
  | Block (_, parts) -> List.find_map Fun.id (List.mapi (fun i p -> part wanted p (Obj.field v i)) parts)
  | _ -> if layout = wanted then Some v else None

let rec wrap layout content digest =
  match layout with
  | Block (tag, parts) ->
      let block = Obj.new_block tag (List.length parts) in
      List.iteri (fun i p -> Obj.set_field block i (wrap p content digest)) parts;
      block
  | Constant n -> Obj.repr n
  | Digest -> Lazy.force digest
  | Content | Other -> content

let rec evidence side = function
  | Evidence (name, parts) -> call side ("evidence " ^ name) (List.map (evidence side) parts)
  | Digest_function _ -> invalid_arg "evidence"

(* A side's honest value for [v], in which each [auth] is bare. *)
let rec honest verifier side shape v =
  match shape with
  | Auth (Digest_function name, inner) ->
      let content = honest verifier side inner v in
      let seen () = if side == verifier then content else honest verifier verifier inner v in
      wrap side.layout content (lazy (call verifier name [ seen () ]))
  | Auth (hashing, inner) ->
      let content = honest verifier side inner v in
      call side "auth" [ evidence side hashing; content ]
  | _ -> map_fields (honest verifier side) shape v

let rec bare side shape v =
  match shape with
  | Auth (_, inner) -> bare side inner (Option.get (part Content side.layout v))
  | _ -> map_fields (bare side) shape v

let rec show side shape v =
  let parts () = List.mapi (fun i s -> show side s (Obj.field v i)) (fields shape v) in
  let tuple texts = "(" ^ String.concat ", " texts ^ ")" in
  match shape with
  | Unit -> "()"
  | Bool -> string_of_bool (Obj.obj v)
  | Char -> Printf.sprintf "%C" (Obj.obj v)
  | Int -> if Obj.is_int v then string_of_int (Obj.obj v) else "<not an integer>"
  | String -> if Obj.tag v = Obj.string_tag then Printf.sprintf "%S" (Obj.obj v) else "<not a string>"
  | Tuple _ -> tuple (parts ())
  | Record named -> "{ " ^ String.concat "; " (List.map2 (fun (n, _) t -> n ^ " = " ^ t) named (parts ())) ^ " }"
  | List item -> "[" ^ String.concat "; " (List.map (show side item) (Obj.obj v)) ^ "]"
  | Variant _ | Polymorphic _ -> (
      match (case shape v, shape) with
      | (label, _, []), _ -> label
      | (label, _, _), Polymorphic _ -> label ^ " " ^ tuple (List.tl (parts ()))
      | (label, _, _), _ -> label ^ " " ^ tuple (parts ()))
  | Auth (_, inner) ->
      let shown wanted shape = Option.to_list (Option.map (show side shape) (part wanted side.layout v)) in
      "auth " ^ tuple (shown Content inner @ shown Digest String)

(* What one side does. *)

type role = Prover | Verifier | Ideal

let perform role side honest runs proofs =
  let applied = ref [] in
  let operation name (by_prover, by_verifier) arguments =
    let shared = if role = Prover then by_prover else by_verifier in
    let kept = List.filteri (fun i _ -> i <= shared) !applied in
    let start = if shared = 0 || kept = [] then [ find side ("operation " ^ name) ] else kept in
    let further sofar (shape, v) = apply (List.hd sofar) [ honest shape v ] :: sofar in
    applied := [];
    let all = List.fold_left further (List.rev start) (List.filteri (fun i _ -> i >= List.length start - 1) arguments) in
    applied := List.rev all;
    List.hd all
  in
  let computation action =
    match (action.step, action.arguments, role) with
    | Call (name, shared), arguments, _ -> operation name shared arguments
    | Pure_call (name, shared), arguments, _ -> call side "return" [ operation name shared arguments ]
    | Open, [ ((Auth (hashing, _) as shape), v) ], _ -> call side "unauth" [ evidence side hashing; honest shape v ]
    | Rest, [ (_, items) ], Prover -> Obj.repr (fun () -> (items, items))
    | Rest, [ (_, items) ], Ideal -> Obj.repr (fun () -> items)
    | _ -> Obj.repr (fun unread -> Some ([], unread))
  in
  let rec sequence results = function
    | [] -> call side "return" [ Obj.repr (List.rev results) ]
    | c :: rest -> call side "bind" [ c; Obj.repr (fun result -> sequence (result :: results) rest) ]
  in
  let run { actions; _ } items =
    let whole, results =
      match List.map computation actions with
      | [ only ] -> (only, fun result -> Returned [ result ])
      | several -> (sequence [] several, fun results -> Returned (Obj.obj results))
    in
    match role with
    | Ideal -> ([], results (call side "run" [ whole ]))
    | Prover -> (fun (sent, answer) -> (sent, results answer)) (Obj.obj (call side "run" [ whole ]))
    | Verifier -> ([], Option.fold ~none:Rejected ~some:results (Obj.obj (call side "run" [ whole; Obj.repr items ])))
  in
  let attempt r items =
    match (r.proof, role) with
    | Forged _, Prover | Prover_alone, (Verifier | Ideal) -> ([], Rejected)
    | _ -> ( try run r items with e -> ([], Failed ("raises " ^ Printexc.to_string e)))
  in
  List.map2 attempt runs proofs

(* The judgement. *)

type report = {
  sent : string list list;  (* In each run. *)
  ending : ending;  (* Of the last run. *)
  wrong : (step * string) list;  (* The results that are not related to the ideal's. *)
}

let check property ~prover ~verifier ~ideal runs =
  let last items = List.hd (List.rev items) in
  let judged = last runs and nothing = List.map (fun _ -> []) runs in
  let honest = honest verifier in
  let meets condition action =
    match action.step with
    | (Call (name, _) | Pure_call (name, _)) when List.mem_assoc (condition ^ name) (Lazy.force ideal.values) -> (
        try Obj.obj (call ideal (condition ^ name) (List.map (fun (s, v) -> honest ideal s v) action.arguments))
        with _ -> false)
    | _ -> true
  in
  let on_ideal () =
    if not (List.for_all (fun run -> List.for_all (meets "requires ") run.actions) runs) then None
    else
      let ending =
        match snd (last (perform Ideal ideal (honest ideal) runs nothing)) with
        | Returned results -> Returned (List.map2 (fun a -> bare ideal a.result) judged.actions results)
        | other -> other
      in
      Some (ending, List.for_all (meets "provable_when ") judged.actions)
  in
  let on role side (expected, proofs) =
    let endings = perform role side (honest side) runs proofs in
    let compare action (got, wanted) =
      let got = try show side action.result got with Not_found -> "a value of another type" in
      let wanted = show side action.result (honest side action.result wanted) in
      if got = wanted then [] else [ (action.step, Printf.sprintf "answers %s, and should answer %s" got wanted) ]
    in
    let sent = List.map fst endings in
    match (snd (last endings), expected) with
    | Returned got, Returned wanted ->
        { sent; ending = Returned []; wrong = List.concat (List.map2 compare judged.actions (List.combine got wanted)) }
    | Returned _, _ -> { sent; ending = Returned []; wrong = [] }
    | ending, _ -> { sent; ending; wrong = [] }
  in
  let ask_ideal = apart "IDEAL" on_ideal in
  let ask_prover = apart "PROVER" (fun input -> on Prover (Option.get prover) input) in
  let ask_verifier = apart "VERIFIER" (on Verifier verifier) in
  let report = Option.value ~default:{ sent = nothing; ending = Failed "crashes"; wrong = [] } in
  let faults (expected, provable) =
    let absent = { sent = nothing; ending = Rejected; wrong = [] } in
    let p = if Option.is_none prover then absent else report (ask_prover (expected, nothing)) in
    let proofs = List.map2 (fun run sent -> match run.proof with Forged items -> items | _ -> sent) runs p.sent in
    let v = report (ask_verifier (expected, proofs)) in
    let failure name = function Failed what -> [ name ^ " " ^ what ] | _ -> [] in
    let failures = failure "the prover" p.ending @ failure "the verifier" v.ending @ failure "the ideal" expected in
    let wrong name = List.map (fun (step, text) -> name ^ (if step = Rest then ", asked what is left unread, " else " ") ^ text) in
    Printf.printf "proof: %s\n" (show verifier (List String) (Obj.repr (last proofs)));
    match property with
    | Safety -> failures
    | Security -> wrong "the verifier" (List.filter (fun (step, _) -> step <> Rest) v.wrong)
    | Correctness when not provable -> []
    | Correctness ->
        let refusal = if v.ending = Rejected then [ "the verifier rejects the prover's proof" ] else [] in
        failures @ refusal @ wrong "the prover" p.wrong @ wrong "the verifier" v.wrong
  in
  let describe { step; arguments; _ } =
    let shown = List.map (fun (shape, v) -> show { ideal with layout = Content } shape v) arguments in
    let name = match step with Call (name, _) | Pure_call (name, _) -> name | Open -> "unauth" | Rest -> "then" in
    print_endline (String.concat " " (name :: shown))
  in
  List.iter describe judged.actions;
  match Option.fold ~none:[] ~some:faults (Option.value (ask_ideal ()) ~default:(Some (Failed "crashes", true))) with
  | [] -> print_endline "The fault is gone."
  | found ->
      List.iter (Printf.printf "FAULT: %s\n") found;
      exit 1
