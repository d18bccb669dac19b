(* Cases for each rule of the translator. The arguments are parameters, so no constant decides a recursion. *)

open Check

module Keys = Map.Make (Int)

exception Stop of int

type tree = Leaf | Node of tree * int * tree
type counter = { mutable hits : int; mutable misses : int }
type colour = Red | Green

let small = [ 0; 1; 2; 5 ]
let shifts = [ 0; 1; 31; 62; 63 ]
let trees = [ Leaf; Node (Leaf, 1, Leaf); Node (Node (Leaf, 2, Leaf), 0, Node (Leaf, 3, Leaf)) ]
let global = ref 0
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let rec count_down n = if n = 0 then 0 else count_down (n - 1)
let rec adder n = if n = 0 then fun x -> x else let rest = adder (n - 1) in fun x -> rest x + n

(* Each ends on every row. *)
let exact =
  [
    each2 ints ints (fun a b -> (a + b, a - b, a * b, -a, a land b, a lor b, a lxor b, a < b, compare a b));
    each2 ints ints ( / );
    each2 ints ints ( mod );
    each2 ints shifts (fun a n -> (a lsl n, a lsr n, a asr n));
    each ints (fun a -> (a land 0xf0f, a land -256, a lor 5, a lxor -1, a lsr 1, a lsr 0, a asr 7, a lsl 62, a * 3));
    each ints (fun a -> (a / 2, a / -1, a / -7, a / min_int, a mod 2, a mod -7, a land min_int, a lor max_int));
    each ints (fun a -> (string_of_int a, int_of_string (string_of_int a)));
    each [ ""; "-"; "0x1f"; "1_0"; "+5"; "4611686018427387904"; "0u9223372036854775807" ] int_of_string_opt;
    each2 strings strings (fun a b -> (a ^ b, a = b, a < b, compare a b, String.length (a ^ "x" ^ b)));
    each2 strings positions (fun s i -> try Some s.[i] with Invalid_argument _ -> None);
    each3 strings positions positions (fun s i n -> valid (fun () -> String.sub s i n));
    each2 strings chars (fun s c -> (String.index_opt s c, String.contains (s ^ ":") c));
    each2 small chars String.make;
    each strings (fun s -> Sha256.(to_bin (string s), to_hex (string s)));
    each2 lists lists (fun a b -> (a @ b, List.length (a @ b), a = b, compare a b));
    each3 lists lists small (fun a b i -> List.nth_opt (a @ b) i);
    each2 trees trees (fun a b -> (a = b, compare a b, a < b));
    each2 [ `A; `B 1; `B 2; `C "a" ] [ `A; `B 1; `C "b" ] (fun a b -> (a = b, compare a b));
    each3 small small small (fun a b c -> let t = Hashtbl.create 1 in Hashtbl.replace t a 1; Hashtbl.remove t b; Hashtbl.find_opt t c);
    each3 small small small (fun a b c -> Keys.(bindings (add c 3 (remove b (add 2 2 (add a 1 (singleton 1 0)))))));
    each2 lists small (fun l n -> Keys.(bindings (remove n (List.fold_left (fun m k -> add (k mod 3) k m) empty l))));
    (* Cells that a recursion puts in its result, and that are only read from then on. *)
    each2 small small (fun n k -> let a = ref k in incr a; List.map ( ! ) (List.init n (fun _ -> a)));
    each2 small small (fun n k ->
        let all = Array.make (n + 1) Bytes.empty in
        for i = 1 to n do all.(i) <- Bytes.make (i + k) 'x' done;
        Array.fold_left (fun sum b -> sum + Bytes.length b) 0 all);
    each small (fun n ->
        let last = ref (Bytes.make 1 'a') in
        for i = 1 to n do
          last := if i mod 2 = 0 then Bytes.cat !last !last else Bytes.make (Bytes.length !last) 'b'
        done;
        Bytes.to_string !last);
    (* A cell that is set only on the way to a tail call. *)
    each small (fun n -> let r = ref 0 in let rec go n = if n > 0 then (incr r; go (n - 1)) in go n; !r);
    each small (fun n -> for i = 1 to n do global := !global + i done; !global);
    each small (fun n -> let r = ref n and k = ref 0 in while !r > 0 do decr r; k := !k + 2 done; (!r, !k));
    each lists (fun l -> let c = { hits = 0; misses = 0 } in List.iter (fun x -> if x > 1 then c.hits <- c.hits + 1) l; c);
    (* Cells that change places, or are one. *)
    each small (fun n -> let a = ref 0 and b = ref 9 in let rec go a b n = if n > 0 then (incr a; go b a (n - 1)) in go a b n; (!a, !b));
    each small (fun n -> let a = ref 0 in let rec go a b n = if n > 0 then (a := !b + n; go a b (n - 1)) in go a a n; !a);
    each small (fun n -> let a = ref 0 and b = ref 0 in let c = if n > 1 then a else b in incr c; (!a, !b, c == a));
    (* What is set before an exception stays set. *)
    each lists (fun l -> let r = ref 0 in (try List.iter (fun x -> incr r; if x = 2 then raise (Stop x)) l with Stop k -> r := !r * k); !r);
    each trees (fun t -> let r = ref 0 in let rec go = function Leaf -> 0 | Node (a, x, b) -> let left = go a in r := !r + x; if x = 3 then raise Exit; left + go b in let v = try go t with Exit -> -1 in (v, !r));
    each small (fun n -> let rec go n = if n = 0 then raise (Stop 0) else try go (n - 1) with Stop k when k < 2 -> raise (Stop (k + 1)) in go n);
    each small (fun n -> let exception Mine in try if n > 1 then raise Mine else raise Exit with Mine -> 1);
    each small (fun n -> (even n, odd n));
    each small (fun n -> let f = adder n in (f 1, f 2));
    each2 small small (fun a b -> let rec go a b = if a = 0 then b + 1 else if b = 0 then go (a - 1) 1 else go (a - 1) (go a (b - 1)) in go (min a 2) b);
    each2 options options (fun a b -> match (a, b) with Some x, None | _, Some x when x > 0 -> x | Some x, _ -> x - 9 | _ -> 7);
    each small (fun n -> (if n > 1 then ( + ) 1 else ( * ) 2) n);
    each small (fun n -> (if n > 1 then raise Exit else 0) + if n > 0 then raise Exit else 1);
  ]

(* These may fail to end, but must give no other value than the evaluator's. *)
let hidden =
  [
    (* A cell behind a condition that has no variable, and that only an unfolding decides. *)
    each small (fun n -> let a = ref 0 and b = ref 5 in let c = if count_down 40 = 0 then b else a in let rec go n = if n > 0 then (incr c; ignore !b; ignore !a; go (n - 1)) in go n; (!a, !b));
    each small (fun n -> let other = ref 0 in let c = if count_down 40 = 0 then global else other in let rec go n = if n > 0 then (ignore !other; incr c; go (n - 1)) in go n; (!global, !other));
    (* A recursion that gives a function on one path only. *)
    each small (fun n -> let rec go n : Obj.t = if n = 9 then Obj.repr succ else if n = 0 then Obj.repr 0 else go (n - 1) in go n == Obj.repr 0);
    each small (fun n -> let rec go n = if n = 0 then ref 0 else go (n - 1) in let r = go n in let s = r in incr r; !s);
    each small (fun n -> let a = ref 1 in let rec go n = if n = 0 then a else go (n - 1) in let r = go n in incr a; !r);
    each small (fun n -> let rec go n = if n = 0 then let r = ref 0 in fun () -> incr r; !r else go (n - 1) in let f = go n in let a = f () in (a, f ()));
    each small (fun n -> let r = ref 0 in let rec go n = if n = 0 then let v = !r in fun () -> v else go (n - 1) in let f = go n in incr r; f ());
    each small (fun n -> let f = ref succ in for _ = 1 to n do f := pred done; !f 0);
    each small (fun n -> let rec go n k = let exception Own in if n = 0 then k () else try go (n - 1) (fun () -> raise Own) with Own -> n in go n (fun () -> 0));
    each small (fun n -> let a = ref 0 in let l = List.init n (fun _ -> a) in incr a; List.map ( ! ) l);
    each small (fun n -> let a = ref 0 in let b = ref a in let l = List.init n (fun _ -> b) in incr a; List.map (fun b -> ! !b) l);
    each small (fun n ->
        let a = ref 0 and b = ref 10 in
        let rec go k r = if k = 0 then !r else (incr a; go (k - 1) r) in
        go n (if n > 1 then a else b));
    each small (fun n ->
        let a = ref 0 and b = ref 10 in
        let rec go k r = if k = 0 then !r else (incr a; go (k - 1) (if k > 1 then a else r)) in
        go n (if n > 9 then ref 5 else ref !b));
    each small (fun n -> let a = ref 0 in let l = List.init n (fun _ -> a) in List.iter incr l; !a);
    each small (fun n -> let a = ref 0 in let l = List.init n (fun _ -> a) in for _ = 1 to n do incr a done; List.map ( ! ) l);
    each small (fun n ->
        let a = ref 0 in
        let rec go k all = if k = 0 then all else (incr a; go (k - 1) (List.init k (fun _ -> a) @ all)) in
        List.map ( ! ) (go n []));
    each small (fun n ->
        let a = ref 0 in
        let rec rows k = if k = 0 then [] else List.init k (fun _ -> a) @ rows (k - 1) in
        let l = rows n in
        incr a;
        List.map ( ! ) l);
    each small (fun n ->
        let a = ref 0 and kept = ref [] in
        (try for _ = 1 to n do kept := List.init n (fun _ -> a); raise Exit done with Exit -> incr a);
        List.map ( ! ) !kept);
    each small (fun n ->
        let rec swap k a b = if k = 0 then [ a ] else (if k = 2 then incr b; let l = swap (k - 1) b a in l) in
        let a = ref 0 and b = ref 10 in
        let l = swap n a b in
        incr a;
        List.map ( ! ) l);
  ]

(* None ends on any row. *)
let failing =
  [
    each small (fun n -> let r = ref n in (incr r; 0) + !r);
    each small (fun n -> let r = ref 0 in ((for _ = 0 to n do incr r done), !r));
    each small (fun n -> ((if n >= 0 then raise Exit), if n >= 0 then raise Not_found));
    each small (fun n -> let r = ref 0 in (try ignore (incr r, if n >= 0 then raise Exit) with Exit -> ()); !r);
    each small (fun n -> let r = ref 0 in (try ignore ((if n >= 0 then raise Exit), incr r) with Exit -> ()); !r);
    each small (fun n -> (count_down (-1 - n), if n >= 0 then raise Exit));
    each [ 0 ] (fun n -> let rec spin n = spin n in spin n);
    each small (fun n -> String.length (Obj.magic n));
    each strings (fun s -> Obj.magic s + 1);
    each strings (fun s -> if Obj.magic s then 1 else 0);
    each [ 2; -1 ] (fun n -> match Obj.magic n with Red -> 0 | _ -> 1);
    each strings (fun s -> match Obj.magic s with Leaf -> 0 | _ -> 1);
    each [ (1, 2) ] (fun p -> match Obj.magic p with Node _ -> 0 | _ -> 1);
    each small (fun n -> fst (Obj.magic n));
    each small (fun n -> (Obj.magic n : int -> int) 0);
    each small (fun n -> raise (Obj.magic n));
    each [ (1, 2) ] (fun p -> (Obj.magic p).hits <- 1);
    each [ 64; -1 ] (fun n -> 1 lsl n);
    each strings (fun s -> s == s ^ "");
    each small (fun n -> (fun x -> x + n) = succ);
  ]
