(* Both roots are rebuilt along the stem of the old log, which is the new one cut off at its size. *)
open Lemmas open Growth open Reference
include Fold (struct type t = string * string let step (a, b) right c = if right then (inner c a, inner c b) else (a, inner b c) end)

let halves n = requires (n >= 2); ensures (splits n (split n)); decreases n
let shifted loop fn sn = let fn = ref fn and sn = ref sn in (local Verifier.replay loop fn sn () : unit); (!fn, !sn)
let strips fn sn = let fn', sn' = shifted "while" fn sn in
  requires (0 <= fn && fn < sn); ensures (0 <= fn' && fn' <= sn' && stem fn sn = turns fn' sn'); decreases fn
let shifts fn sn = let fn', sn' = shifted "while 2" fn sn in
  requires (0 < fn && fn <= sn && (fn land 1 = 1 || fn = sn)); decreases fn;
  ensures (0 <= fn' && fn' <= sn' && turns fn sn = true :: turns (fn' / 2) (sn' / 2))
let replays fn sn a b over path =
  let last = ref sn and a' = ref a and b' = ref b and over' = ref over in
  List.iter (local Verifier.replay "fun" (ref fn) last a' b' over') path;
  requires (0 <= fn && fn <= sn && real !last); decreases (size path);
  ensures ((not !over' && !last = 0) = (not over && climb (a, b) (turns fn sn) path = Some ((!a', !b'), [])));
  match climb (a, b) (turns fn sn) path with
  | Some (top, []) when not over -> ensures (top = (!a', !b') && hashed (a, b) (turns fn sn) path) | _ -> ()

let rec prefix m n = function
  | Node (l, r) when m < n -> let k = split n in if m <= k then prefix m k l else Node (l, prefix (m - k) (n - k) r)
  | whole -> whole
let counts n t = requires (shaped n t); ensures (List.length (entries t) = n); decreases (size t)
let cuts m n t = requires (shaped n t && m <= n && (0 < m || m = n)); decreases (size t); if n > 1 then halves n;
  ensures (shaped m (prefix m n t) && entries (prefix m n t) = take m (entries t)); if m > 1 then halves m
let filters m i (l : string list) = requires (0 <= m && 0 <= i && List.length l <= max_int - i); decreases (size l);
  ensures (local List.filteri "from" (fun i _ -> i < m) i l = take (m - i) l)
let unique n a b = requires (shaped n a && shaped n b && entries a = entries b); ensures (a = b); decreases (size a)
let hash (t : log) = digest "log" t
let same a b = requires (real (hash a, hash b) && hash a = hash b); ensures (a = b); decreases (size a)
let widths a b way path = requires (String.length a = 32 && String.length b = 32); decreases (size way);
  match climb (a, b) way path with Some ((a, b), _) -> ensures (String.length a = 32 && String.length b = 32) | None -> ()

let sound m old n t seed path = let way = stem (m - 1) (n - 1) in
  requires (0 < m && m < n && shaped n t && real (hash old, hash t) && String.length seed = 32 && hashed (seed, seed) way path);
  requires (Option.map fst (climb (seed, seed) way path) = Some (hash old, hash t));
  ensures (old = prefix m n t); decreases (size t); stem_split (m - 1) (n - 1) (split n)

let proof m n whole (t : log) = Prover.subproof m n whole (view "log" t)
let omits m n t = requires (0 < m && (m < n || (m = n && is_power m)) && shaped n t); decreases (size t); if n > 1 then halves n;
  ensures (proof m n false t = if is_power m then hash (prefix m n t) :: proof m n true t else proof m n true t)
let sized m n t = requires (0 < m && m <= n && shaped n t); decreases (size t); if n > 1 then halves n;
  ensures (wide 32 (proof m n false t) && proof m n false t <> [])
let rec leads m n t rest = requires (0 < m && m <= n && shaped n t); decreases (size t); sized m n t;
  let seed = List.hd (proof m n false t) and way = if m = n then [] else stem (m - 1) (n - 1) in
  ensures (climb (seed, seed) way (List.tl (proof m n false t) @ rest) = Some ((hash (prefix m n t), hash t), rest));
  match t with
  | Node (l, r) when m < n -> let k = split n in stem_split (m - 1) (n - 1) k;
      if m <= k then (sized m k l; leads m k l (hash r :: rest)) else (sized (m - k) (n - k) r; leads (m - k) (n - k) r (hash l :: rest))
  | _ -> ()
let reads n path rest = requires (n = List.length path && wide 32 path); decreases n;
  ensures (Items.several n (Items.sized 32) (path @ rest) = Some (rest, path))

let secure m (_ : log) n t = proves "security"; counts n t; cuts m n t; filters m 0 (entries t)
let correct m old n t = proves "correctness"; counts n t; cuts m n t; filters m 0 (entries t); unique m old (prefix m n t);
  if m < n then (omits m n t; sized m n t; leads m n t [])
