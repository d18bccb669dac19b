(* Tries safety, security and correctness on small inputs. It shares no code with authcheck or with the specs. *)

(* One call of an operation. Each [bool] says whether that side's result is related to the ideal's. *)
type case = {
  provable : bool;
  prove : unit -> string list * bool;
  verify : string list -> (string list * bool) option;
}

let fail format = Printf.ksprintf (fun message -> print_endline message; exit 1) format
let show proof = "[" ^ String.concat "; " (List.map (Printf.sprintf "%S") proof) ^ "]"
let hash text = Sha256.to_bin (Sha256.string text)
let range low high = List.init (high - low + 1) (( + ) low)
let pairs xs ys = List.concat_map (fun x -> List.map (fun y -> (x, y)) ys) xs

let rec lists_up_to length values =
  if length = 0 then [ [] ]
  else [] :: List.map (fun (x, xs) -> x :: xs) (pairs values (lists_up_to (length - 1) values))

(* A monadic call in the built-in backend. [held] and [seen] give what prover and verifier should make of [ideal]. *)
let case_with ~held ~seen ?(provable = true) ideal prover verifier =
  let expected = ideal () in
  let for_prover = held expected and for_verifier = seen expected in
  { provable;
    prove = (fun () -> let proof, result = prover () in (proof, result = for_prover));
    verify = (fun proof -> Option.map (fun (rest, result) -> (rest, result = for_verifier)) (verifier proof)) }

let case ?provable ideal = case_with ~held:Fun.id ~seen:Fun.id ?provable ideal

(* Trees *)

type shape = Empty | Leaf of string | Node of shape * shape

let rec fold ?empty ~leaf ~node = function
  | Empty -> Option.get empty
  | Leaf item -> leaf item
  | Node (l, r) -> node (fold ?empty ~leaf ~node l) (fold ?empty ~leaf ~node r)

let rec with_tips count tips =
  if count = 1 then tips
  else
    range 1 (count - 1)
    |> List.concat_map (fun left -> pairs (with_tips left tips) (with_tips (count - left) tips))
    |> List.map (fun (l, r) -> Node (l, r))

let numbered shape =
  let count = ref 0 in
  fold shape ~leaf:(fun _ -> incr count; Leaf (string_of_int !count)) ~node:(fun l r -> Node (l, r))

let items = [ ""; "a" ]

(* Every tree of up to three tips, every shape of four, and leaves whose items pose as the children of a node. *)
let shapes ?(tips = List.map (fun item -> Leaf item) items) digest =
  let children = digest (Leaf "a") ^ digest (Leaf "") in
  List.concat_map (fun count -> with_tips count tips) [ 1; 2; 3 ]
  @ List.map numbered (with_tips 4 [ Leaf "" ])
  @ List.map (fun tag -> Leaf (tag ^ children)) [ ""; "\x00"; "\x01" ]

(* Tampering *)

let altered item =
  let length = String.length item in
  let flip at = String.mapi (fun i c -> if i = at then Char.chr (Char.code c lxor 1) else c) item in
  [ ""; item ^ "a"; "\x00" ^ item ]
  @ if length = 0 then []
    else
      [ String.sub item 0 1; String.sub item 1 (length - 1); String.sub item 0 (length - 1); flip 0; flip (length - 1) ]

(* Each way to cut a proof short, or to drop, repeat, alter, swap or join items, at one place. *)
let rec tampered = function
  | [] -> [ [ "" ]; [ hash "" ] ]
  | item :: rest ->
      let with_next =
        match rest with next :: rest -> [ next :: item :: rest; (item ^ next) :: rest ] | [] -> []
      in
      [ []; rest; item :: item :: rest ]
      @ with_next
      @ List.map (fun item -> item :: rest) (altered item)
      @ List.map (List.cons item) (tampered rest)

(* Proofs that open a node as if it were a leaf, with each mark that the specs put before an item. *)
let posing digest shape =
  let rec below above = function
    | Node (l, r) ->
        let left = digest l and right = digest r in
        List.map (fun mark -> List.rev_append above [ mark ^ left ^ right ]) [ ""; "=" ]
        @ below (right :: above) l @ below (left :: above) r
    | Empty | Leaf _ -> []
  in
  below [] shape

(* Checking *)

let attempt place side f =
  try f () with error -> fail "safety: %s: the %s raises %s" (place ()) side (Printexc.to_string error)

let honest_proof ~followers place case =
  let proof, related = attempt place "prover" case.prove in
  if case.provable then begin
    if not related then fail "correctness: %s: the prover's result is not the ideal's" (place ());
    followers
    |> List.iter (fun rest ->
           if attempt place "verifier" (fun () -> case.verify (proof @ rest)) <> Some (rest, true) then
             fail "correctness: %s: the verifier mishandles %s followed by %s" (place ()) (show proof) (show rest))
  end;
  proof

let try_forgery place case proof =
  match attempt place "verifier" (fun () -> case.verify proof) with
  | Some (_, false) -> fail "security: %s: %s gives a result that is not the ideal's" (place ()) (show proof)
  | Some (_, true) | None -> ()

(* Runs each query on each structure: with its own proof, with that proof tampered with, and with the proofs of every
   other query on that structure and of that query on every other structure. *)
let check ?(followers = [ []; [ "" ]; [ hash ""; "a" ] ]) ?(forged = fun _ -> []) structures queries make =
  let place i j () = Printf.sprintf "structure %d, query %d" i j in
  let grid =
    structures
    |> List.mapi (fun i structure ->
           let make = attempt (place i 0) "digest" (fun () -> make structure) in
           Array.of_list queries
           |> Array.mapi (fun j query ->
                  let case = attempt (place i j) "ideal" (fun () -> make query) in
                  (case, honest_proof ~followers (place i j) case)))
  in
  let distinct = List.sort_uniq compare in
  let by_query = Array.init (List.length queries) (fun j -> distinct (List.map (fun row -> snd row.(j)) grid)) in
  List.combine structures grid
  |> List.iteri (fun i (structure, row) ->
         let by_structure = distinct (forged structure @ List.map snd (Array.to_list row)) in
         row
         |> Array.iteri (fun j (case, proof) ->
                List.iter (List.iter (try_forgery (place i j) case)) [ tampered proof; by_structure; by_query.(j) ]))
