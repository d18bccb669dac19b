(* With [k] levels behind it, the verifier holds the subtree at [index lsr k], and the mask counts the siblings not sent. *)
open Lemmas open Sparse open Reference
let hash (t : tree) = digest "tree" t
let child t at = match t with Node (l, r) -> if at land 1 = 0 then l else r | Leaf _ -> t
let rec below t d at = if d <= 0 then t else child (below t (d - 1) (at / 2)) at
let low i k = i land ((1 lsl k) - 1)
let bits i k = requires (0 <= i && 0 <= k && k < 32); let is_set = (i lsr k) land 1 = 1 in
  ensures (i lsr (k + 1) = (i lsr k) / 2 && 0 <= i lsr k && 0 <= low i k && low i k < 1 lsl k);
  ensures (low i (k + 1) = (low i k + if is_set then 1 lsl k else 0) && (i land (1 lsl k) <> 0) = is_set)
let fits i k = requires (0 <= i && 0 <= k && k <= 32); ensures ((i lsr k = 0) = (i < 1 lsl k) && (i >= 1 lsl k || low i k = i))
let sets m k = requires (0 <= k && k < 32 && 0 <= m && (m = 0 || m < 1 lsl k));
  ensures (m lor (1 lsl k) = m + (1 lsl k) && 1 lsl (k + 1) = 2 * (1 lsl k) && 0 < 1 lsl k && 1 lsl k < 1 lsl 32)
let first k = requires (k = 0); ensures (1 lsl k = 1)
let heights h t = requires (perfect h t); ensures (height t = h && 0 <= h); decreases (size t)
let agrees t = ensures (Prover.height (view "tree" t) = height t); decreases (size t)
let is_place t h i k = perfect h t && h <= 32 && 0 <= k && k <= h && 0 <= i && i lsr h = 0 && ends (slot i t)
let steps u k r at = requires (perfect (k + 1) u && 0 <= k && k < 32 && 0 <= r && r < 1 lsl k && ends (slot (r + if at land 1 = 1 then 1 lsl k else 0) u));
  ensures (perfect k (child u at) && slot (r + if at land 1 = 1 then 1 lsl k else 0) u = slot r (child u at)); sets 0 k; heights k (child u 0)
let rec finds t h i k = requires (is_place t h i k); let here = below t (h - k) (i lsr k) in decreases (h - k);
  ensures (perfect k here && slot i t = slot (low i k) here);
  if k < h then (bits i k; finds t h i (k + 1); steps (below t (h - k - 1) (i lsr (k + 1))) k (low i k) (i lsr k)) else fits i k
let climbed mask (nodes : string list) node (at : int) d : string = let node = ref node in
  (local Verifier.holds "for" { Verifier.mask; nodes = Array.of_list nodes } node (ref at) 1 d : unit); !node
let sound t h mask nodes node at d = let top = climbed mask nodes node at d and here = below t d at in
  requires (real (top, hash t) && top = hash t && perfect h t && String.length node = 32 && 0 <= at && 0 <= d && 0 <= h);
  ensures (real (hash here) && hash here = node && d <= h && perfect (h - d) here); decreases d
let secure i (_ : string) t = proves "security"; heights (height t) t; if i lsr height t = 0 then finds t (height t) i 0

let ranged h t i = requires (perfect h t && h <= 32 && slot i t <> None); ensures (0 <= i && i < 1 lsl h); decreases (size t);
  if h > 0 then sets 0 (h - 1) else if h = 0 then first h
let rec adds m k = requires (0 <= k && k < 32 && 0 <= m && m < 1 lsl k); decreases k;
  ensures (Verifier.ones (m + (1 lsl k)) = Verifier.ones m + 1 && 0 <= Verifier.ones m && Verifier.ones m <= k);
  if k > 0 then (sets 0 (k - 1); adds (m / 2) (k - 1)) else first k
let sibling t d at = hash (child (below t (d - 1) (at / 2)) (1 - (at land 1)))
let rec sent t h d at = if d <= 0 then (0, []) else let mask, nodes = sent t h (d - 1) (at / 2) in
  if sibling t d at = empty_root (h - d) then (mask + (1 lsl (d - 1)), nodes) else (mask, sibling t d at :: nodes)
let descend i h d (t : tree) mask nodes : string list = local Prover.holds "descend" i h d (view "tree" t) mask nodes
let rec counts t h d at = requires (0 <= d && d <= h && h <= 32); let mask, nodes = sent t h d at in decreases d;
  ensures (0 <= mask && mask < 1 lsl d && 0 <= Verifier.ones mask && List.length nodes = d - Verifier.ones mask && wide 32 nodes);
  if d = 0 then first d else let m, _ = sent t h (d - 1) (at / 2) in counts t h (d - 1) (at / 2); sets m (d - 1); adds m (d - 1)
let rec descends t h i k = requires (is_place t h i k && ends (descend i h 1 t 0 [])); let d = h - k and at = i lsr k in decreases d;
  let mask, nodes = sent t h d at in ensures (descend i h 1 t 0 [] = descend i h (d + 1) (below t d at) mask nodes);
  if k < h then (bits i k; descends t h i (k + 1); finds t h i (k + 1); counts t h (d - 1) (at / 2); sets (fst (sent t h (d - 1) (at / 2))) (d - 1))
let peels mask m d is_set = let above = Verifier.ones (mask lsr d) in
  requires (0 <= mask && 0 < d && d <= 32 && 0 <= m && m < 1 lsl (d - 1) && low mask d = (m + if is_set then 1 lsl (d - 1) else 0) && above <= 32); bits mask (d - 1);
  ensures (low mask (d - 1) = m && (mask land (1 lsl (d - 1)) <> 0) = is_set && Verifier.ones (mask lsr (d - 1)) = above + if is_set then 1 else 0)
let rec layers t h d at = requires (perfect h t && 0 <= d && d <= h); ensures (perfect (h - d) (below t d at)); decreases d; if d > 0 then layers t h (d - 1) (at / 2)
let rec complete t h d at mask before = let m, nodes = sent t h d at in let top = climbed mask (before @ nodes) (hash (below t d at)) at d in
  requires (perfect h t && 0 <= d && d <= h && h <= 32 && 0 <= at && 0 <= mask && low mask d = m && List.length before = h - d - Verifier.ones (mask lsr d));
  requires (0 <= Verifier.ones (mask lsr d) && 0 <= Verifier.ones mask && List.length (before @ nodes) = h - Verifier.ones mask && real top); ensures (top = hash t); decreases d;
  if d > 0 then (let s = sibling t d at in layers t h (d - 1) (at / 2); counts t h (d - 1) (at / 2); peels mask (fst (sent t h (d - 1) (at / 2))) d (s = empty_root (h - d));
    complete t h (d - 1) (at / 2) mask (if s = empty_root (h - d) then before else before @ [ s ]))
let reads n path rest = requires (n = List.length path && wide 32 path); decreases n;
  ensures (Items.several n (Items.sized 32) (path @ rest) = Some (rest, path))
let correct i (_ : string) t rest = let h = height t in let mask, nodes = sent t h h i in
  proves "correctness"; heights h t; agrees t; ranged h t i; fits i h; finds t h i 0; counts t h h i; fits mask h; descends t h i 0;
  reads (List.length nodes) nodes rest; complete t h h i mask []
