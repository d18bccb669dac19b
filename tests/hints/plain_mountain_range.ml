(* The bits of the number of leaves are the heights of the mountains, and those of an offset lead down one of them. *)
open Prelude open Mmr
let z = Z.of_int and up = Z.shift_left and ( +! ) = Z.add and ( <! ) = Z.lt and ( =! ) = Z.equal and ( === ) a b = Obj.repr a = Obj.repr b and same = Sha512.equal and length = List.length
let rec doubles q h = requires (0 <= h && h < max_int); decreases h; if h > 0 then doubles q (h - 1);
  ensures (up (q +! q) h =! up q (h + 1) && up (q +! q +! Z.one) h =! up q (h + 1) +! pow2 h && z h <! pow2 h && up Z.zero h =! Z.zero)
let rec bits q h r = requires (0 <= h && 0 <= r && z r <! pow2 h && ends (up q h)); decreases h;
  ensures (Z.shift_right (up q h +! z r) h =! q); if h > 0 then bits q (h - 1) (r / 2)
let rec grows h k = requires (0 <= h && h <= k); ensures (Z.zero <! pow2 h && Z.leq (pow2 h) (pow2 k)); decreases k; if k > 0 then grows (min h (k - 1)) (k - 1)
let rec wide n = requires (0 <= n); let w = Z.numbits (z n) in ensures (0 <= w && w <= n && z n <! pow2 w); decreases n; if n > 0 then wide (n / 2)
let rec items = function Leaf item -> [ item ] | Ridge (l, r) -> items l @ items r
let rec perfect h = function Leaf _ -> h = 0 | Ridge (l, r) -> 0 < h && perfect (h - 1) l && perfect (h - 1) r
let sized h m = requires (perfect h m); ensures (0 <= h && z (length (items m)) =! pow2 h && h < length (items m)); decreases (size m)
let rec rising floor = function [] -> true | (h, m) :: rest -> floor <= h && h < max_int && perfect h m && rising (h + 1) rest
let rec falling roof = function [] -> true | (h, m) :: rest -> h < roof && perfect h m && falling h rest
let rec older : t -> _ = function [] -> [] | (_, m) :: rest -> older rest @ items m
let rec flat : t -> _ = function [] -> [] | (_, m) :: rest -> items m @ flat rest
let rec are_real : t -> _ = function [] -> true | (_, m) :: rest -> real (peak m) && are_real rest
let tops (range : t) = List.map (fun (_, m) -> peak m) range
let rec carries h m range = requires (perfect h m && rising h range && length (older range @ items m) <= max_int); sized h m; decreases (size range);
  let made : t = local append "carry" h m range in ensures (rising 0 made && older made = older range @ items m);
  match range with (k, other) :: rest when k = h -> carries (h + 1) (Ridge (other, m)) rest | _ -> ()
let rec builds range l = requires (rising 0 range && length (older range @ l) <= max_int); decreases (size l);
  let made = List.fold_left append range l in ensures (rising 0 made && older made = older range @ l);
  match l with item :: rest -> carries 0 (Leaf item) range; builds (append range item) rest | [] -> ()
let rec flips floor range later = requires (rising floor range && falling floor later); let all = List.rev_append range later in decreases (size range);
  ensures (falling max_int all && flat all = older range @ flat later && List.rev_append (tops range) (tops later) === tops all);
  ensures (List.fold_left (fun total (h, _) -> total +! pow2 h) (z (length (flat later))) range === z (length (flat all)));
  if real (tops range) && are_real later then ensures (are_real all);
  match range with (h, m) :: rest -> sized h m; flips (h + 1) rest ((h, m) :: later) | [] -> ()
let rec under roof range = requires (0 <= roof && falling roof range); ensures (z (length (flat range)) <! pow2 roof); decreases (size range);
  match range with (h, m) :: rest -> sized h m; under h rest; grows (h + 1) roof | [] -> grows roof roof
let is_made x = x === x +! Z.zero
let shows range number item = function None -> false | Some (n, h, at) -> number <= n && is_made at && let _, m = List.nth range (n - number) in
  perfect h m && length (items m) <= length (flat range) && List.nth_opt (items m) (Z.to_int at) = Some item && same (List.nth (tops range) (n - number)) (peak m) && (real (peak m) || not (are_real range))
let rec scans leaves q number h at range = let n = length (flat range) in decreases (h + 1);
  requires (-1 <= h && 0 <= number && number <= (1 lsl 60) - h && falling (h + 1) range && 0 <= at && at < n && n <= max_int && leaves =! up q (h + 1) +! z n);
  ensures (shows range number (List.nth (flat range) at) (local locate "scan" leaves number h (z at)));
  match range with [] -> () | (k, m) :: rest -> let own = length (items m) and odd = q +! q +! Z.one in sized k m; doubles q h; grows k h;
    if k < h then (under h range; bits (q +! q) h n; scans leaves (q +! q) number (h - 1) at range)
    else (under h rest; bits odd h (n - own); if at >= own then scans leaves odd (number + 1) (h - 1) (at - own) rest)
let locates l at = requires (length l <= 1 lsl 57); builds [] l; let range = of_list l and n = length l in flips 0 range []; let all = List.rev range in wide n;
  ensures (leaves range === z n && flat all = l && peaks range === tops all && (are_real all || not (real (tops range))));
  if 0 <= at && at < n then (let h, m = List.hd all and w = Z.numbits (z n) in sized h m; if w <= h then grows w h; doubles Z.zero w;
    scans (z n) Z.zero 0 (w - 1) at all; ensures (shows all 0 (List.nth l at) (locate ~leaves:(z n) (z at))))
let climb : Hash.t * Z.t -> Hash.t -> Hash.t * Z.t = local verify "climb"
let top start path = fst (List.fold_left climb start path)
let rec hashed start = function [] -> true | s :: rest -> real (fst (climb start s)) && hashed (climb start s) rest
let path at h above m : Hash.t list = local prove "descend" (at : Z.t) (h : int) (above : Hash.t list) (m : mountain)
let rec leads at q r h above m = requires (perfect h m && 0 <= r && r < length (items m) && length above <= max_int && length (items m) <= max_int - length above && at =! up q h +! z r && is_made at && is_made q); sized h m;
  let first = Hash.of_item (List.nth (items m) r) and own = path at h above m in ensures (length own = length above + h && same (top (first, at) own) (top (peak m, q) above));
  if real (peak m) then ensures (real first && hashed (first, at) own = hashed (peak m, q) above); decreases h;
  match m with Leaf _ -> () | Ridge (a, b) -> let k = length (items a) and odd = q +! q +! Z.one in sized (h - 1) a; sized (h - 1) b; doubles q (h - 1);
    if r < k then (bits (q +! q) (h - 1) r; leads at (q +! q) r (h - 1) (peak b :: above) a) else (bits odd (h - 1) (r - k); leads at odd (r - k) (h - 1) (peak a :: above) b)
let binds a b at p q = requires (real (top (a, at) p) && hashed (b, at) q && length p = length q && same (top (a, at) p) (top (b, at) q)); ensures (same a b); decreases (size p)
let rec bags a b i = let text l = String.concat "" (List.map Sha512.to_bin l) in requires (text a = text b && 0 <= i && i < length a); ensures (same (List.nth a i) (List.nth b i)); decreases i; match (a, b) with _ :: a, _ :: b when i > 0 -> bags a b (i - 1) | _ -> ()
let find l at k = let is_in = Z.leq Z.zero at && at <! z (length l) in locates l (if is_in then Z.to_int at else -1); if is_in then (Option.iter (fun (n, h, at) -> let _, m = List.nth (List.rev (of_list l)) n and r = Z.to_int at in
  sized h m; doubles Z.zero h; leads at Z.zero r h [] m; k n at (Hash.of_item (List.nth (items m) r)) (path at h [] m)) (locate ~leaves:(z (length l)) at))
let safe l (at, (_ : string)) = proves "safety 2"; find l at (fun _ _ _ _ -> ())
let correct l (at, (_ : string)) = proves "correctness"; find l at (fun _ _ _ _ -> ())
let secure l (at, item) proof = proves "security"; find l at (fun n at own way -> bags proof.peaks (peaks (of_list l)) n; binds (Hash.of_item item) own at proof.path way)
