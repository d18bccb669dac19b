(* The loop and the prover both follow the turns of the index. *)
open Lemmas
open Inclusion
include Climb (struct let node l r = Verifier.digest (Node (l, r)) end)

let leaf entry = Verifier.digest (Leaf entry)
let go n k : int = local split "go" n k
let loop root fn sn r proof : (string list * bool) option = local Verifier.included "loop" root fn sn r proof

let grows n k = requires (0 < k && k < n && is_power k); ensures (splits n (go n k)); decreases (n - k)
let halves n = requires (n > 1); ensures (splits n (split n)); grows n 1

let shifts fn sn =
  let fn', sn' = Verifier.shift fn sn in
  requires (0 < fn && fn <= sn && (fn land 1 = 1 || fn = sn)); decreases fn;
  ensures (0 <= fn' && fn' <= sn' && turns fn sn = true :: turns (fn' / 2) (sn' / 2))

let loops root fn sn r proof =
  let run = loop root fn sn r proof and path = turns fn sn in
  requires (0 <= fn && fn <= sn && real run); decreases (size proof);
  ensures (hashed r path proof);
  ensures (run = match climb r path proof with Some (top, rest) when top = root -> Some (rest, true) | _ -> None)

let rec leads i n (t : Model.tree) rest =
  let entry, siblings = Prover.path i n (fst (view "tree" t)) and path = turns i (n - 1) in
  requires (0 <= i && i < n && Model.shaped n t && real (digest "tree" t)); decreases (size t);
  ensures (entry = Model.nth i n t && real (leaf entry) && hashed (leaf entry) path (siblings @ rest));
  ensures (climb (leaf entry) path (siblings @ rest) = Some (digest "tree" t, rest));
  match t with
  | Leaf _ -> ()
  | Node (l, r) ->
      let k = split n in
      turns_split i (n - 1) k;
      if i < k then leads i k l (digest "tree" r :: rest) else leads (i - k) (n - k) r (digest "tree" l :: rest)

let secure i n entry t proof =
  proves "security"; leads i n t [];
  let own, siblings = Prover.path i n (fst (view "tree" t)) in
  one_start (digest "tree" t) (turns i (n - 1)) (leaf entry) proof (leaf own) (siblings @ [])

let correct i n (_ : string) t rest = proves "correctness"; leads i n t rest
