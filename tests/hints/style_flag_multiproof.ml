(* Undoing the flags from the root gives the trees that the stack stands for, and the leaves to their right. *)
open Multi.Model

let rec sized = function [] -> true | h :: rest -> String.length h = 32 && sized rest
let rec honest (trees : tree list) stack = match (trees, stack) with
  | t :: trees, h :: stack -> real (digest "tree" t) && digest "tree" t = h && honest trees stack
  | trees, stack -> trees = [] && stack = []
let rec flat trees later = match trees with [] -> later | t :: trees -> flat trees (leaves t @ later)
let rec undo flags i t =
  if i >= String.length flags || i = max_int then ([ t ], [])
  else match (flags.[i], undo flags (i + 1) t) with
    | 'J', (Node (l, r) :: trees, later) -> (r :: l :: trees, later)
    | _, (u :: trees, later) -> (trees, leaves u @ later)
    | _, nothing -> nothing

let rec fewer (item : string) items all =
  requires (subsequence (item :: items) all); ensures (subsequence items all); decreases (size all);
  match (items, all) with
  | next :: others, v :: rest -> if item <> v then fewer item items rest; fewer next others rest
  | _ -> ()
let rec skips (items : string list) front all =
  requires (subsequence items all); ensures (subsequence items (front @ all)); decreases (size front);
  match (items, front) with v :: vs, _ :: rest -> skips items rest all; fewer v vs (rest @ all) | _ -> ()

let rec invariant t flags i stack items hashes =
  let open Multi.Verifier in
  let run : (string list * bool) option = local has_all "go" (Hint.digest "tree" t) flags i stack items hashes in
  requires (real (run, Hint.digest "tree" t) && run <> None && sized stack);
  requires (0 <= i && i <= String.length flags && String.length flags < max_int);
  let trees, later = undo flags i t and next top stack = invariant t flags (i + 1) (top :: stack) in
  ensures (honest trees stack && subsequence items later && flat trees later = leaves t);
  decreases (rank run);
  if i < String.length flags then
    match (flags.[i], stack, items, hashes, undo flags (i + 1) t) with
    | 'L', _, v :: items, _, _ -> next (digest (Leaf v)) stack items hashes
    | 'H', _, _, h :: hashes, (ts, later) -> next h stack items hashes; skips items (leaves (List.hd ts)) later
    | 'J', r :: l :: stack, _, _, _ -> next (digest (Node (l, r))) stack items hashes
    | _ -> ()
let go root flags i stack items hashes : (string list * bool) option = local Multi.Verifier.has_all "go" root flags i stack items hashes
let cover items (t : tree) = Multi.Prover.cover items (view "tree" t)
let rec greedy items t later =
  let flags, hashes, left = cover items t in
  ensures (subsequence items (leaves t @ later) = subsequence left later && flags <> ""); decreases (size t);
  if flags = "H" then ensures (left = items && hashes = [ digest "tree" t ]);
  match t with Node (l, r) -> let _, _, rest = cover items l in greedy items l (leaves r @ later); greedy rest r later | _ -> ()

let rec replays root before after stack items t rest =
  let own, hashes, left = cover items t and i = String.length before in
  let flags = before ^ own ^ after in
  let first = go root flags i stack items (hashes @ rest) in
  requires (String.length flags < max_int && real first); decreases (size t);
  let next = go root flags (i + String.length own) (digest "tree" t :: stack) left rest in
  ensures (real next && next = first);
  match t with Leaf _ -> () | Node (l, r) ->
    let first, _, middle = cover items l in let second, more, _ = cover middle r in
    greedy items l []; greedy middle r [];
    if own <> "H" then (replays root before (second ^ "J" ^ after) stack items l (more @ rest);
      replays root (before ^ first) ("J" ^ after) (digest "tree" l :: stack) middle r rest)
let correct items t rest = proves "correctness"; greedy items t []; replays (digest "tree" t) "" "" [] items t rest
let secure items t proof = proves "security"; match proof with flags :: hashes -> invariant t flags 0 [] items hashes | [] -> ()
