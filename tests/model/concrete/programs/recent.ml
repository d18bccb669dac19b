(* What the releases after 4.13 added. *)

open Check
module M = Map.Make (Int)
module S = Set.Make (Int)

let watched l = Seq.map noted (List.to_seq l)
let indexed i x = Option.map (( + ) i) (half x)

let cases =
  [
    each2 sizes lists List.take;
    each2 sizes lists List.drop;
    each lists (fun l -> let front = List.take_while odd l in (front, List.drop_while odd l, List.is_empty l));
    each lists (fun l -> let i = List.find_index odd l in (i, List.find_mapi indexed l));
    each lists (fun l -> let a = Array.of_list l in let i = Array.find_index odd a in (i, Array.find_mapi indexed a));
    each lists (fun l -> let a = Array.of_list l in Array.map_inplace double a; Array.mapi_inplace minus a; Array.to_list a);
    each2 sizes sizes (fun rows columns -> List.map Array.to_list (Array.to_list (Array.init_matrix rows columns minus)));
    each2 sizes lists (fun n l -> let s = Seq.take n (watched l) in note "made"; List.of_seq s);
    each2 sizes lists (fun n l -> let s = Seq.drop n (watched l) in note "made"; List.of_seq s);
    each sizes (fun n -> let s = Seq.init n double in note "made"; List.of_seq s);
    each2 [ Seq.take_while odd; Seq.drop_while odd; Seq.mapi minus ] lists (fun f l -> List.of_seq (f (watched l)));
    each2 [ Seq.for_all odd; Seq.exists odd; Seq.is_empty ] lists (fun f l -> f (watched l));
    each2 [ Seq.find odd; Seq.find_map half; (fun s -> Option.map fst (Seq.uncons s)) ] lists (fun f l -> f (watched l));
    each lists (fun l -> Seq.iteri (fun i x -> note (i, x)) (watched l); Seq.length (watched l));
    each2 lists lists (fun l m -> List.of_seq (Seq.zip (watched l) (watched m)));
    each2 lists lists (fun l m -> let all = Seq.for_all2 below (watched l) (watched m) in (all, List.of_seq (Seq.map2 minus (watched l) (watched m))));
    each lists (fun l -> Seq.fold_lefti (fun sum i x -> sum + minus i x) 0 (watched l));
    each [ 0; 1; 3 ] (fun n -> List.of_seq (Seq.take n (Seq.iterate double 1)));
    case (fun () -> List.of_seq Seq.(take 3 (zip (Seq.ints max_int) (repeat "a"))));
    each lists (fun l -> M.to_list (List.fold_left (fun m k -> M.add_to_list k k m) (M.of_list [ (2, [ 8 ]); (2, [ 9 ]) ]) l));
    each lists (fun l -> S.to_list (S.of_list l));
    each lists (fun l -> let s = Stack.of_seq (List.to_seq l) in Stack.drop s; Stack.top_opt s);
    each lists (fun l -> let q = Queue.of_seq (List.to_seq l) in Queue.drop q; Queue.peek_opt q);
    case (fun () -> Fun.compose double succ 1);
    each strings (fun s -> Digest.(MD5.string s, BLAKE128.string s, BLAKE256.(of_hex (to_hex (string s))), BLAKE512.(string s, hash_length)));
  ]
