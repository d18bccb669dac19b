(* The opened leaf is an entry, and no value lies between an entry and the one that it points to. *)
open Lemmas open Nullifiers open Reference
let hash (t : tree) = digest "tree" t
let join bits node sibling = if bits land 1 = 1 then inner sibling node else inner node sibling
let rec fold node bits = function [] -> node | s :: rest -> fold (join bits node s) (bits lsr 1) rest
let rec hashed node bits = function [] -> true | s :: rest -> real (join bits node s) && hashed (join bits node s) (bits lsr 1) rest
let rec loops before rest node bits = let top = ref node and a = Array.of_list (before @ rest) in
  (local Verifier.root_from "for" a top (ref bits) (Array.length a - 1) (List.length before) : unit);
  requires (real !top && Array.length a < max_int); ensures (!top = fold node bits rest && hashed node bits rest); decreases (size rest);
  match rest with s :: rest -> loops (before @ [ s ]) rest (join bits node s) (bits lsr 1) | [] -> ()
let rec inside h t = hash t = h || match t with Node (l, r) -> inside h l || inside h r | _ -> false
let parts l r t = requires (real (hash t, inner l r) && inside (inner l r) t && (String.length l = 32 || String.length r = 32));
  ensures (inside l t && inside r t); decreases (size t)
let sound t node bits siblings = requires (real (hash t) && hashed node bits siblings && fold node bits siblings = hash t && String.length node = 32);
  ensures (inside node t); decreases (size siblings)
let one_leaf a b c d = requires (real (leaf a b, leaf c d) && leaf a b = leaf c d); ensures (a = c && b = d)
let joined (e : int * int) a b = ensures (List.mem e (a @ b) = (List.mem e a || List.mem e b)); decreases (size a)
let leaves v n t = requires (real (hash t, leaf v n) && inside (leaf v n) t); ensures (List.mem (v, n) (entries t)); decreases (size t);
  match t with Leaf (a, b) when hash t = leaf v n -> one_leaf v n a b | _ -> ()
let mins (f : int) r w = let m = List.fold_left min f r in ensures (m <= f && (m = f || List.mem m r) && (m <= w || not (List.mem w r))); decreases (size r)
let above (v : int) values = List.filter (fun other -> other > v) values
let kept v w values = ensures (List.mem w (above v values) = (List.mem w values && w > v)); decreases (size values)
let points (values : int list) (e : int * int) : bool = local linked "points_on" values e
let nexts values v n w = requires (points values (v, n)); kept v w values; kept v n values;
  ensures ((n = 0 || (n > v && List.mem n values)) && (w <= v || (v < n && n <= w) || not (List.mem w values)));
  match above v values with f :: r -> mins f r w | [] -> ()
let all values l = List.for_all (local linked "points_on" (values : int list)) l && List.for_all (fun v -> v >= 0) (List.map fst l)
let each values (l : (int * int) list) v n = requires (all values l && List.mem (v, n) l); ensures (points values (v, n) && v >= 0); decreases (size l)
let keys w (l : (int * int) list) = ensures (List.mem_assoc w l = List.mem w (List.map fst l)); decreases (size l);
  if List.mem_assoc w l then ensures (List.mem (w, List.assoc w l) l)
let secure w t proof = proves "security"; keys w (entries t); let l = entries t and ( let* ) x f = Option.iter f x in
  let* proof, v = Items.number proof in let* proof, n = Items.number proof in let* proof, bits = Items.number proof in
  let* _, siblings = Items.counted (Items.sized 32) proof in
  loops [] siblings (leaf v n) bits; sound t (leaf v n) bits siblings; leaves v n t; each (List.map fst l) l v n; nexts (List.map fst l) v n w
let is_low w (v, n) = v < w && (n > w || n = 0)
let rec last l w v = let n = List.assoc v l in if v < n && n < w then last l w n else (v, n)
let rec spans l w v = let values = List.map fst l in requires (all values l && 0 <= v && v < w && List.mem v values && not (List.mem w values));
  keys v l; let n = List.assoc v l in each values l v n; nexts values v n w; decreases (w - v);
  ensures (List.mem (last l w v) l && is_low w (last l w v)); if v < n && n < w then spans l w n
let rec low w t bits siblings = match t with
  | Leaf (v, n) when is_low w (v, n) -> Some (v, n, bits, siblings)
  | Node (l, r) -> ( match low w l (2 * bits) (hash r :: siblings) with None -> low w r ((2 * bits) + 1) (hash l :: siblings) | found -> found)
  | _ -> None
let tall t = requires (size t <= max_int); ensures (0 <= height t && height t <= size t); decreases (size t)
let doubles h = requires (0 <= h && h < 32); ensures (1 lsl (h + 1) = 2 * (1 lsl h) && 0 < 1 lsl h && 1 lsl h <= 1 lsl 32)
let rec finds w e t d bits siblings = decreases (size t);
  requires (size t <= max_int && 0 <= d && height t <= 32 - d && 0 <= bits && bits < 1 lsl d && wide 32 siblings && List.length siblings = d); tall t;
  (match t with Node (l, r) -> tall l; tall r; doubles d; finds w e l (d + 1) (2 * bits) (hash r :: siblings); finds w e r (d + 1) ((2 * bits) + 1) (hash l :: siblings) | _ -> ());
  let proof = Prover.low_leaf w (view "tree" t) bits siblings in match low w t bits siblings with
  | None -> ensures (proof = None && not (List.mem e (entries t) && is_low w e))
  | Some (v, n, at, path) -> ensures (proof = Some (List.map string_of_int [ v; n; at ] @ Items.with_count path) && is_low w (v, n));
      ensures (wide 32 path && List.length path <= 32 && fold (leaf v n) at path = fold (hash t) bits siblings)
let reads n path rest = requires (n = List.length path && wide 32 path); decreases n;
  ensures (Items.several n (Items.sized 32) (path @ rest) = Some (rest, path))
let correct w t rest = proves "correctness"; keys w (entries t); spans (entries t) w 0; finds w (last (entries t) w 0) t 0 0 [];
  Option.iter (fun (v, n, at, path) -> reads (List.length path) path rest; loops [] path (leaf v n) at) (low w t 0 [])
