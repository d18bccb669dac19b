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
  let trees, later = undo flags i t and next top stack = invariant t flags (i + 1) (top :: stack) in
  requires (real run && run <> None && sized stack);
  requires (0 <= i && i <= String.length flags && String.length flags < max_int);
  ensures (honest trees stack && subsequence items later && flat trees later = leaves t);
  decreases (rank run);
  if i < String.length flags then
    match (flags.[i], stack, items, hashes, undo flags (i + 1) t) with
    | 'L', _, v :: items, _, _ -> next (digest (Leaf v)) stack items hashes
    | 'H', _, _, h :: hashes, (ts, later) -> next h stack items hashes; skips items (leaves (List.hd ts)) later
    | 'J', r :: l :: stack, _, _, _ -> next (digest (Node (l, r))) stack items hashes
    | _ -> ()
