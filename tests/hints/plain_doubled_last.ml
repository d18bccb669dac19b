(* On each level, the verifier holds the digest at the index. *)
open Block

let up level = List.map_pairs combine level
let top level : string = local header "top" level
let siblings index level : string list = local branch "up" index level
let climb digest index branch = fst (List.fold_left (local check_branch "step") ((digest : string), (index : int)) (branch : string list))
let partner level i = List.nth level (min (i lxor 1) (List.length level - 1))
let parent level i = if is_even i then combine (List.nth level i) (partner level i) else combine (partner level i) (List.nth level i)

let rec halves level n =
  requires (n = List.length level); ensures (List.length (up level) = n - (n / 2)); decreases n;
  match level with _ :: _ :: rest -> halves rest (n - 2) | _ -> ()

let tall n = ensures (0 <= height n && height n <= max n 0); decreases n

let rec pairs level n i =
  requires (n = List.length level && 0 <= i && i < n && real (up level)); decreases i;
  ensures (List.nth (up level) (i / 2) = parent level i && real (parent level i));
  halves level n;
  match level with _ :: _ :: rest when i > 1 -> pairs rest (n - 2) (i - 2) | _ -> ()

let rec sound level n i digest branch =
  requires (n = List.length level && 0 <= i && i < n && real (top level) && real (climb digest i branch));
  requires (List.length branch = height n && climb digest i branch = top level);
  requires (String.length digest = String.length (List.nth level i));
  ensures (digest = List.nth level i); decreases n;
  match branch with
  | other :: rest when n > 1 ->
      halves level n; pairs level n i;
      sound (up level) (n - (n / 2)) (i / 2) (if is_even i then combine digest other else combine other digest) rest
  | _ -> ()

let rec complete level n i =
  requires (n = List.length level && 0 <= i && i < n && real (top level)); decreases n;
  ensures (List.length (siblings i level) = height n && climb (List.nth level i) i (siblings i level) = top level);
  if n > 1 then (halves level n; pairs level n i; complete (up level) (n - (n / 2)) (i / 2))

let leaves txs = List.map sha256d txs
let counts txs = ensures (List.length (leaves txs) = List.length txs); decreases (size txs)

let rec hashes txs i =
  requires (0 <= i && i < List.length txs && real (leaves txs)); decreases i;
  ensures (List.nth (leaves txs) i = sha256d (List.nth txs i) && real (sha256d (List.nth txs i)));
  if i > 0 then hashes (List.tl txs) (i - 1)

let secure txs (i, tx) branch = proves "security"; hashes txs i; sound (leaves txs) (List.length txs) i (sha256d tx) branch
let correct txs (i, (_ : string)) = proves "correctness"; hashes txs i; complete (leaves txs) (List.length txs) i
