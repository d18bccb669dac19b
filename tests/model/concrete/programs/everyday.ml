(* More of the standard library, as far as every release has it. *)

open Check
module M = Map.Make (Int)
module S = Set.Make (Int)

let arrays = List.map Array.of_list lists
let map_of l = M.of_seq (List.to_seq (List.mapi (fun i k -> (k, i)) l))
let results = [ Ok 1; Ok 2; Error 1; Error 0 ]
let eithers = Either.[ Left 1; Left 2; Right 1; Right 0 ]

let cases =
  [
    each2 lists lists (List.rev_map2 minus);
    each2 [ 0; 1 ] lists (fun x l -> (List.mem_assq x (List.map (fun k -> (k, ())) l), Array.memq x (Array.of_list l)));
    each arrays (fun a -> let x = Array.find_opt odd a in (x, Array.find_map half a));
    each2 arrays arrays (fun a b -> let all = Array.for_all2 below a b in (all, Array.exists2 below a b));
    each2 arrays arrays (fun a b -> let l, r = Array.split (Array.combine a b) in (Array.to_list l, Array.to_list r));
    each arrays (fun a -> let n, b = Array.fold_left_map (fun n x -> (minus n x, n)) 0 a in (n, Array.to_list b));
    each arrays (fun a -> List.of_seq (Array.to_seqi a));
    case (fun () -> let a = [| 0; 0 |] in Array.find_opt (fun x -> a.(1) <- 1; x = 1) a);
    each lists (fun l -> List.of_seq (Seq.concat (Seq.map (fun n -> Option.to_seq (half n)) (List.to_seq l))));
    each results (fun r -> List.of_seq (Seq.concat_map Seq.return (Result.to_seq r)));
    each2 results results (fun r s -> let same = Result.equal ~ok:below ~error:( = ) r s in (same, Result.compare ~ok:minus ~error:( + ) r s));
    each2 eithers eithers (fun e f -> let same = Either.equal ~left:below ~right:( = ) e f in (same, Either.compare ~left:minus ~right:( + ) e f));
    each eithers (fun e -> Either.iter ~left:note ~right:ignore e; Either.for_all ~left:odd ~right:(( = ) 0) e);
    each2 bools bools (fun a b -> let both = Bool.(noted a && noted b) in (both, Bool.(noted a || noted b)));
    case (fun () -> let later = Lazy.map double (lazy (noted 1)) in note 0; Lazy.force later);
    each strings (fun s -> List.of_seq (String.to_seqi s));
    each strings (fun s -> Bytes.(List.of_seq (to_seq (cat (lowercase_ascii (of_string s)) (uppercase_ascii (of_string s))))));
    each strings (fun s ->
        let b = Bytes.of_seq (String.to_seq s) and is_a c = noted c = 'a' in
        let folded = (Bytes.fold_left (fun l c -> c :: l) [] b, Bytes.fold_right (fun c l -> c :: l) b []) in
        let all = Bytes.for_all is_a b in
        (folded, all, Bytes.exists is_a b, Bytes.contains b ':'));
    each2 strings strings (fun s t -> Bytes.(starts_with ~prefix:(of_string s) (of_string t), ends_with ~suffix:(of_string s) (of_string t)));
    each3 positions sizes sizes (fun start at count ->
        let target = Bytes.make 3 '.' in
        Buffer.blit (Buffer.of_seq (String.to_seq "abc")) start target at count;
        Bytes.to_string target);
    each lists (fun l -> let s = Stack.of_seq (List.to_seq l) in Stack.add_seq s (List.to_seq [ 7; 8 ]); List.of_seq (Stack.to_seq s));
    each lists (fun l -> let q = Queue.create () in Queue.add_seq q (List.to_seq l); List.of_seq (Queue.to_seq q));
    each lists (fun l ->
        let table = Hashtbl.create 1 and pairs = List.to_seq (List.mapi (fun i k -> (k, i)) l) in
        Hashtbl.add_seq table pairs;
        Hashtbl.replace_seq table pairs;
        List.map (Hashtbl.find_all table) l);
    each2 lists [ -1; 1; 2; 9 ] (fun l k ->
        let m = M.add_seq (List.to_seq [ (1, 9) ]) (map_of l) in
        (List.of_seq (M.to_rev_seq m), List.of_seq (M.to_seq_from k m), M.find_first_opt (( <= ) k) m, M.find_last_opt (( > ) k) m));
    each2 lists [ -1; 2; 9 ] (fun l k -> let first = M.find_first (( <= ) k) (map_of l) in (first, M.find_last (( >= ) k) (map_of l)));
    each2 lists [ -1; 1; 2; 9 ] (fun l k ->
        let s = S.add_seq (List.to_seq l) S.empty in
        (List.of_seq (S.to_rev_seq s), List.of_seq (S.to_seq_from k s), S.find_first_opt (( <= ) k) s, S.find_last_opt (( > ) k) s));
    each2 lists [ -1; 2; 9 ] (fun l k -> let first = S.find_first (( <= ) k) (S.of_list l) in (first, S.find_last (( >= ) k) (S.of_list l)));
    each lists (fun l -> S.elements (S.filter_map half (S.of_list l)));
    each strings (fun s -> (Printf.sprintf "%S" s, Format.sprintf "%s\n%3d" (s ^ "@.") 1, Format.asprintf "%s" (String.make 200 ' ' ^ s)));
    each chars (fun c -> let b = Buffer.create 1 in Printf.bprintf b "%C@%c" c c; Format.kasprintf (( ^ ) (Buffer.contents b)) "%c" c);
  ]
