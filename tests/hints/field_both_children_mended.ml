(* A path leads to a subtree. Below its first fork it keeps to the right, and the hanging path keeps to the left. *)
open Range
open Reference

let hash (t : tree) = digest "tree" t
let fold h path = List.fold_left Verifier.parent h path
let leftmost path = List.for_all (fun step -> step.left = "") path
let fork path = List.find_opt (fun step -> step.right <> "") path
let rec is_read = function [] -> true | step :: rest -> (step.left = "" || step.right = "") && is_read rest
let rec subtree path t = match path with
  | [] -> t
  | step :: above -> ( match subtree above t with Node (l, r) -> if step.left = "" then l else r | leaf -> leaf)
let leads h path t = real (fold h path, hash t) && fold h path = hash t && String.length h = 32

let climbs h path t = requires (leads h path t); decreases (size path);
  ensures (real (hash (subtree path t)) && hash (subtree path t) = h)
let lifts a b path t = requires (neighbours a b (subtree path t)); ensures (neighbours a b t); decreases (size path)
let hangs path t = requires (leftmost path); ensures (first (subtree path t) = first t); decreases (size path)

let rec forks h path b hanging t =
  requires (leads h path t && is_read path && leftmost hanging && real (leaf b, fold (leaf b) hanging));
  requires (match fork path with Some step -> step.right = fold (leaf b) hanging | None -> false);
  ensures (neighbours (last (subtree path t)) b t); decreases (size path);
  match path with [] -> () | step :: above -> (
    climbs (Verifier.parent h step) above t;
    if step.right = "" then forks (Verifier.parent h step) above b hanging t
    else match subtree above t with
      | Node (l, r) -> climbs (leaf b) hanging r; hangs hanging r; lifts (last l) b above t
      | Leaf _ -> ())
let reads proof = let run = Verifier.read_path () proof in
  requires (real run); Option.iter (fun (_, path) -> ensures (is_read path)) run; decreases (rank run)
let secure a b t proof = proves "security"; reads proof;
  Option.iter (fun (rest, outer) -> Option.iter (fun (_, hanging) -> climbs (leaf a) outer t; forks (leaf a) outer b hanging t)
    (Verifier.read_path () rest)) (Verifier.read_path () proof)

let rec firsts t above = let item, path = Prover.first (view "tree" t) above in decreases (size t);
  ensures (item = first t && fold (leaf item) path = fold (hash t) above && leftmost path = leftmost above && is_read path = is_read above);
  match t with Node (l, r) -> firsts l ({ left = ""; right = hash r } :: above) | Leaf _ -> ()
let rec lasts t above = let item, path = Prover.last (view "tree" t) above in decreases (size t);
  ensures (item = last t && fold (leaf item) path = fold (hash t) above && fork path = fork above && is_read path = is_read above);
  match t with Node (l, r) -> have (String.length (hash l) = 32); lasts r ({ left = hash l; right = "" } :: above) | Leaf _ -> ()
let rec finds a b t above = requires (is_read above); decreases (size t);
  (match t with Leaf _ -> () | Node (l, r) -> let left = { left = ""; right = hash r } :: above in
    have (String.length (hash l) = 32 && String.length (hash r) = 32); lasts l left; firsts r [];
    finds a b l left; finds a b r ({ left = hash l; right = "" } :: above));
  match Prover.paths a b (view "tree" t) above with
  | None -> ensures (not (neighbours a b t))
  | Some (outer, hanging) ->
      ensures (is_read outer && is_read hanging && leftmost hanging && fold (leaf a) outer = fold (hash t) above);
      ensures (match fork outer with Some step -> step.right = fold (leaf b) hanging | None -> false)
let undoes l r = let back = fields.read (fields.write (l, r)) in requires (real back && String.length l <= 1 lsl 57); ensures (back = Some (l, r))
let lines path = List.map (fun step -> fields.write (step.left, step.right)) path
let writes path rest = requires (is_read path && real (lines path, Verifier.read_path () (Prover.write path @ rest))); decreases (size path);
  ensures (Verifier.read_path () (Prover.write path @ rest) = Some (rest, path))
let correct a b t rest = proves "correctness"; finds a b t [];
  Option.iter (fun (outer, hanging) -> writes outer (Prover.write hanging @ rest); writes hanging rest) (Prover.paths a b (view "tree" t) [])
