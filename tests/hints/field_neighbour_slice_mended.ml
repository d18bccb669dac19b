(* A path leads to a leaf. Two that part and then keep to the inner sides lead to neighbours, and no key lies between those. *)
open Neighbours open Verifier open Reference
let hash (t : Reference.tree) = Hint.digest "tree" t and join child step = Kit.hash (step.prefix ^ child ^ step.suffix)
let fold h path = List.fold_left (fun child step -> Kit.hash (step.prefix ^ child ^ step.suffix)) h path
let rec are_steps = function [] -> true | step :: rest -> (goes_left step || goes_right step) && are_steps rest
let child t step = match t with Node (l, r) -> if String.length step.prefix = 1 then l else r | Leaf _ -> t
let rec down t = function [] -> t | step :: rest -> down (child t step) rest
let rec fits t = function [] -> true | step :: rest -> (match t with Leaf _ -> false | Node (l, r) ->
  step = (if String.length step.prefix = 1 then { prefix = "\001"; suffix = hash r } else { prefix = "\001" ^ hash l; suffix = "" })) && fits (child t step) rest
let leads t key way = fits t way && down t way = Leaf key
let goes_on t way step = decreases (size way); ensures (down t (way @ [ step ]) = child (down t way) step && fits t (way @ [ step ]) = (fits t way && fits (down t way) [ step ]))
let opens t h step = requires (real (hash t, join h step) && hash t = join h step && String.length h = 32 && (goes_left step || goes_right step));
  axiom "cut" step.prefix 1; axiom "single" (String.sub step.prefix 0 1); ensures (fits t [ step ] && real (hash (child t step)) && hash (child t step) = h);
  let rest = String.sub step.prefix 1 (String.length step.prefix - 1) in have (step.prefix = "\001" ^ rest); have (join h step = Kit.hash ("\001" ^ rest ^ h ^ step.suffix))
let rec climbs t h path = requires (real (hash t, fold h path) && hash t = fold h path && String.length h = 32 && are_steps path); decreases (size path);
  let way = List.rev path in ensures (fits t way && real (hash (down t way)) && hash (down t way) = h);
  match path with [] -> () | step :: rest -> climbs t (join h step) rest; opens (down t (List.rev rest)) h step; goes_on t (List.rev rest) step; Lemmas.rev_onto rest [ step ]
let rec first = function Leaf key -> key | Node (l, _) -> first l
let rec last = function Leaf key -> key | Node (_, r) -> last r
let rec is_sorted = function Leaf _ -> true | Node (l, r) -> is_sorted l && is_sorted r && last l < first r
let rec sorts t rest = let all = keys t @ rest in decreases (size t); (match t with Node (l, r) -> sorts l (keys r @ rest); sorts r rest | Leaf _ -> ());
  ensures (List.hd all = first t && ascending all = (is_sorted t && ascending (last t :: rest)))
let joined (key : string) a b = ensures (List.mem key (a @ b) = (List.mem key a || List.mem key b)); decreases (size a)
let ordered (a : string) b c = ensures (((not (a <= b && b < c)) && not (a < b && b <= c)) || a < c); axiom "transitive" a b c; axiom "transitive" c a b; axiom "transitive" b c a; axiom "order" a b; axiom "order" b c; axiom "order" a c
let rec bounds key t = requires (is_sorted t); ensures (first t <= last t && (missing key t || (first t <= key && key <= last t))); decreases (size t);
  match t with Leaf k -> axiom "order" k k | Node (l, r) -> bounds key l; bounds key r; ordered (first l) (last l) (first r); ordered (first l) (first r) (last r);
    ordered key (last l) (first r); ordered key (first r) (last r); ordered (first l) (first r) key
let all_right way = List.for_all goes_right way and all_left way = List.for_all goes_left way
let tames way = decreases (size way); let both = (all_right way, all_left way) in ensures (both = both)
let edges t key way = requires (leads t key way); decreases (size way); ensures (all_right way = (all_right way && key = last t) && all_left way = (all_left way && key = first t))
let flips path onto = decreases (size path); let way = List.rev_append path onto in ensures (all_right way = (all_right path && all_right onto) && all_left way = (all_left path && all_left onto))
let holds t key way = requires (leads t key way); ensures (not (missing key t)); decreases (size way)
let rec between key t a b p q = requires (is_sorted t && leads t a p && leads t b q && adjacent p q && a < key && key < b); ensures (missing key t); decreases (size t);
  match (t, p, q) with Node (l, r), s :: p, s' :: q -> bounds key l; bounds key r;
    if s <> s' then (edges l a p; edges r b q; axiom "order" a key; axiom "order" key b) else (between key (child t s) a b p q; holds (child t s) a p; holds (child t s) b q;
      bounds a r; bounds b l; ordered key b (last l); ordered key (last l) (first r); ordered (last l) (first r) a; ordered (last l) a key; axiom "order" key (first r); axiom "order" key (last l)) | _ -> ()
let reads n proof = let run = Items.several n read_step proof in requires (real run); decreases n; Option.iter (fun (_, path) -> ensures (are_steps path)) run
let secure key t proof = proves "security"; sorts t []; bounds key t; axiom "order" key (first t); axiom "order" key (last t); let ( let* ) x f = Option.iter f x in
  let* rest, left = read_existence (hash t) proof in let* _, right = read_existence (hash t) rest in let shown (k, path) = climbs t (leaf k) path; edges t k (List.rev path); flips path [] in
  Option.iter shown left; Option.iter shown right; let* a, p = left in let* b, q = right in between key t a b (List.rev p) (List.rev q)
let either a step b other = match (a, b) with Some (k, way), _ -> Some (k, step :: way) | None, Some (k, way) -> Some (k, other :: way) | _ -> None
let to_left r = { prefix = "\001"; suffix = hash r } and to_right l = { prefix = "\001" ^ hash l; suffix = "" }
let rec low key = function Leaf k -> if k < key then Some (k, []) else None | Node (l, r) -> either (low key r) (to_right l) (low key l) (to_left r)
let rec high key = function Leaf k -> if k < key then None else Some (k, []) | Node (l, r) -> either (high key l) (to_left r) (high key r) (to_right l)
let rec flanks key t = requires (is_sorted t && missing key t); decreases (size t); ensures ((low key t = None) = not (first t < key) && (high key t = None) = (last t < key));
  (match t with Leaf k -> axiom "order" k key | Node (l, r) -> flanks key l; flanks key r; bounds key l; bounds key r; have (String.length (hash l) = 32 && String.length (hash r) = 32); ordered (last l) (first r) key; ordered (first l) (last l) key; ordered (first r) (last r) key);
  ensures (match (low key t, high key t) with Some (a, p), Some (b, q) -> a < key && key < b && adjacent p q | Some (a, p), None -> a < key && all_right p | None, Some (b, q) -> key < b && all_left q | _ -> false)
let texts path = List.map (fun step -> [ step.prefix; step.suffix ]) path and head = function [] -> None | first :: _ -> Some first
let split key (l : (string * string list list) list) = List.partition (fun (other, _) -> other < key) l
let splits key a b = ensures (split key (a @ b) = (fst (split key a) @ fst (split key b), snd (split key a) @ snd (split key b))); decreases (size a)
let turned (a : (string * string list list) list) b onto = ensures (List.rev_append (a @ b) onto = List.rev_append b (List.rev_append a onto)); decreases (size a)
let sent above = Option.map (fun ((k : string), way) -> (k, texts (List.rev_append way above))) and all (t : Reference.tree) above = Prover.paths (view "tree" t) (texts above)
let rec lists key t above = decreases (size t); let before, after = split key (all t above) in ensures (head (List.rev before) = sent above (low key t)); ensures (head after = sent above (high key t));
  match t with Leaf _ -> () | Node (l, r) -> let a = all l (to_left r :: above) and b = all r (to_right l :: above) in have (all t above = a @ b); lists key l (to_left r :: above); lists key r (to_right l :: above);
    splits key a b; turned (fst (split key a)) (fst (split key b)) []; Lemmas.rev_onto (fst (split key b)) (List.rev (fst (split key a)))
let takes n path rest = requires (n = List.length path && are_steps path); decreases n; ensures (Items.several n read_step (List.concat (texts path) @ rest) = Some (rest, path))
let counts path = ensures (List.length (texts path) = List.length path); decreases (size path) let found key t = decreases (size t); List.iter (Option.iter (fun (k, way) -> ensures (leads t k way))) [ low key t; high key t ]
let rec rounds t k way above = requires (leads t k way && are_steps above); decreases (size way); let path = List.rev_append way above in (match (t, way) with Node (l, r), s :: way -> have (String.length (hash l) = 32 && String.length (hash r) = 32); rounds (child t s) k way (s :: above) | _ -> ());
  ensures (are_steps path && fold (leaf k) path = fold (hash t) above && List.rev path = List.rev_append above way)
let correct key t = proves "correctness"; sorts t []; flanks key t; lists key t []; found key t; let sent (k, way) = rounds t k way []; counts (List.rev way); flips way [] in Option.iter sent (low key t); Option.iter sent (high key t)
