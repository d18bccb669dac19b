(* What is loaded under an honest digest is the honest node, and the loop at [at] looks up the rest of the key. *)
open Lemmas open Radix open Reference
let hash (t : trie) = digest "trie" t and shown (t : trie) : Prover.trie * string = view "trie" t
let len = String.length and sub = String.sub and byte = String.make 1 and fits s = String.length s <= 33 lsl 53
let rec kids : _ -> (char * string) list = function (c, t) :: l -> (c, hash t) :: kids l | l -> Obj.magic l
let rec views : _ -> (char * _) list = function ((c : char), t) :: l -> (c, shown t) :: views l | l -> Obj.magic l
let node : trie -> node = function Leaf (p, v) -> Leaf (p, v) | Branch (p, l) -> Branch (p, kids l)
let body l = String.concat "" (List.map (fun (c, child) -> byte c ^ child) (kids l)) and text t = encode (node t)
let rec total l = ensures (List.length (kids l) = List.length (views l)); decreases (size l);
  match l with (_, Branch (_, m)) :: l -> total m; total l | _ :: l -> total l | [] -> ()
let within s at i n = requires (fits s && 0 <= at && at <= len s && 0 <= i && i <= len s - at && 0 <= n);
  requires (n <= len s - at - i); let back = suffix s at in let mid = suffix back i in axiom "cut" s at;
  ensures (sub back i n = sub s (at + i) n); axiom "cut" back i; axiom "cut" mid n;
  axiom "middle" s (at + i) n (sub s 0 at ^ sub back 0 i) (sub mid 0 n) (suffix mid n)
let opens tag p rest = let s = framed p ^ rest and n = string_of_int (len p) in
  requires (len tag = 1 && fits (tag ^ s)); ensures (Wire.Codec.split (Wire.drop 1 (tag ^ s)) = Some (p, rest));
  axiom "digits" (len p) 58; axiom "first" s 58 n (p ^ rest); axiom "middle" (tag ^ s) 1 (len s) tag s "";
  axiom "middle" s (len n + 1) (len (p ^ rest)) (n ^ ":") (p ^ rest) ""; have (Wire.Codec.split s = Some (p, rest))
let rec parses s front l n i = requires (s = front ^ body l && 0 <= i && i <= n && n <= 1 lsl 53); decreases (size l);
  requires (real (kids l) && len front = 33 * i && fits s && n - i = List.length l);
  (match l with [] -> () | (c, t) :: m -> let h = hash t in have (len h = 32 && body l = byte c ^ h ^ body m);
    parses s (front ^ byte c ^ h) m n (i + 1); have (local decode "fun" s i = (c, h)));
  ensures (local List.init "from" n (local decode "fun" s : int -> char * string) i = kids l)
let widths l = requires (real (kids l) && fits (body l)); let n = List.length l in decreases (size l);
  ensures (n <= 1 lsl 53 && len (body l) = 33 * n && len (body l) / 33 <= n && n <= len (body l) / 33)
let encodes t = requires (real (hash t)); ensures (real (Kit.hash (text t)) && Kit.hash (text t) = hash t)
let decodes t = requires (real (hash t) && fits (text t)); ensures (decode (text t) = Some (node t));
  match t with Leaf (p, v) -> opens "L" p v | Branch (p, l) -> let n = List.length l in opens "B" p (body l);
    widths l; parses (body l) "" l n 0
let strips l = ensures (List.map (fun (label, (_, d)) -> (label, d)) (views l) = kids l); decreases (size l)
let picks c l = let found = List.assoc_opt c l in decreases (size l);
  ensures (List.assoc_opt c (kids l) = Option.map hash found && List.assoc_opt c (views l) = Option.map shown found);
  Option.iter (fun t -> ensures (size t < size l); if real (kids l) then ensures (real (hash t))) found
let db proof = List.map (fun text -> (Kit.hash text, text)) proof and walk key t = Prover.walk key (shown t)
let loads s proof = requires (real (db proof, Kit.hash s)); decreases (size proof);
  ensures (List.assoc_opt (Kit.hash s) (db proof) = if List.mem s proof then Some s else None)
let finds t proof = encodes t; loads (text t) proof; if fits (text t) then decodes t
let rec covers proof = function [] -> true | (s : string) :: l -> List.mem s proof && covers proof l
let widens s proof l = requires (covers proof l); ensures (covers (s :: proof) l); decreases (size l)
let rec whole l = ensures (covers l l); decreases (size l); match l with s :: l -> whole l; widens s l l | [] -> ()
let rec walks key t = requires (real (hash t) && fits key); encodes t; decreases (size t);
  ensures (snd (walk key t) = lookup key t && List.hd (fst (walk key t)) = text t);
  match t with Leaf _ -> () | Branch (p, l) -> strips l; if passes key 0 p then (picks key.[len p] l;
    Option.iter (walks (Wire.drop (len p + 1) key)) (List.assoc_opt key.[len p] l))
let run key proof (now : node) (at : int) = let value : string option ref = ref None and db = db proof in
  try local Verifier.search "while" key db (ref now) (ref at) value (ref false) (); Ok !value with _ -> Error ()
let rec loops key proof t now at = let got = run key proof now at in decreases (size t);
  requires (real (got, db proof, hash t) && now = node t && fits key && 0 <= at && at <= len key);
  let rest = Wire.drop at key in encodes t; have (len rest = len key - at); walks rest t;
  ensures (got = Ok (lookup rest t) || (got = Error () && not (covers proof (fst (walk rest t)))));
  match t with Leaf _ -> () | Branch (p, l) -> let n = len p in if n < len rest then (within key at 0 n;
    within key at n 1; within key at (n + 1) (len rest - n - 1); picks rest.[n] l; if passes key at p then
    Option.iter (fun c -> finds c proof; walks (Wire.drop (n + 1) rest) c;
      if List.mem (text c) proof then loops key proof c (node c) (at + n + 1)) (List.assoc_opt rest.[n] l))
let reads n (l : string list) rest = requires (n = List.length l && n <= max_int); decreases n;
  ensures (Items.several n Plain.Verifier.next (l @ rest) = Some (rest, l))
let use key t (_, l) = finds t l; if List.mem (text t) l then loops key l t (node t) 0
let secure key t proof = proves "security"; Option.iter (use key t) (Items.counted Plain.Verifier.next proof)
let correct key t rest = proves "correctness"; walks key t; let l = fst (walk key t) in
  reads (List.length l) l rest; whole l; use key t (rest, l)
