(* The verifier and the prover both follow the turns of the index. *)
open Lemmas
open Log_tree
open Ct

let leaf : string -> string = local head "leaf"
let tree_hash : string list -> string = local head "tree_hash"
let split_point : int -> int = local head "split_point"
let split_at : int -> string list -> string list * string list = local head "split_at"
include Climb (struct let node = local head "node" end)

let grow n k : int = local split_point "grow" n k
let grows n k = requires (0 < k && k < n && is_power k); ensures (splits n (grow n k)); decreases (n - k)
let halves n = requires (n > 1); ensures (splits n (split_point n)); grows n 1

let cuts k (items : string list) =
  let front, back = split_at k items in
  requires (0 <= k && k <= List.length items); ensures (items = front @ back && List.length front = k); decreases k

let shifted fn sn = let fn = ref fn and sn = ref sn in (local verify "while" fn sn () : unit); (!fn, !sn)

let absorbed fn sn r path =
  let sn = ref sn and r = ref r in
  match List.iter (local verify "absorb" (ref fn) sn r) path with () when !sn = 0 -> Some !r | _ | (exception Exit) -> None

let shifts fn sn =
  let fn', sn' = shifted fn sn in
  requires (0 < fn && fn <= sn && (fn land 1 = 1 || fn = sn)); decreases fn;
  ensures (0 <= fn' && fn' <= sn' && turns fn sn = true :: turns (fn' / 2) (sn' / 2))

let absorbs fn sn r path =
  let run = absorbed fn sn r path in
  requires (0 <= fn && fn <= sn && real run); decreases (size path);
  ensures (run = match climb r (turns fn sn) path with Some (top, []) -> Some top | _ -> None);
  ensures (hashed r (turns fn sn) path)

let rec leads entries n index rest =
  requires (real (tree_hash entries) && n = List.length entries && 0 <= index && index < n); decreases n;
  let first = leaf (List.nth entries index) and path = audit_path entries ~index @ rest in
  ensures (real first && hashed first (turns index (n - 1)) path);
  ensures (climb first (turns index (n - 1)) path = Some (tree_hash entries, rest));
  if n > 1 then (
    let k = split_point n in
    let left, right = split_at k entries in
    turns_split index (n - 1) k; cuts k entries;
    if index < k then leads left k index (tree_hash right :: rest)
    else leads right (n - k) (index - k) (tree_hash left :: rest))

let secure entries (index, entry) path =
  let n = List.length entries in
  proves "security"; leads entries n index [];
  one_start (tree_hash entries) (turns index (n - 1)) (leaf entry) path (leaf (List.nth entries index)) (audit_path entries ~index @ [])

let correct entries (index, (_ : string)) = proves "correctness"; leads entries (List.length entries) index []

let binds { size; root } (index, entry) ((_ : int), other) path path' =
  proves "binding";
  if real (absorbed index (size - 1) (leaf other) path') && absorbed index (size - 1) (leaf other) path' = Some root then
    one_start root (turns index (size - 1)) (leaf entry) path (leaf other) path'
