(* List and Array. *)

open Check

let pairs l = List.mapi (fun i a -> (a, i)) l
let by_key (a, i) (b, j) = note (i, j); a - b
let unsorted = lists @ [ [ 1; 1; 1 ]; [ 2; 1; 2 ]; [ 3; 2; 1 ]; [ 2; 3; 1; 1 ]; List.init 13 (fun i -> i * i mod 7) ]

(* Runs [f] on an array of these items, and notes what the array then holds. *)
let on_array l f =
  let a = Array.of_list l in
  Fun.protect ~finally:(fun () -> note (Array.to_list a)) (fun () -> f a)

let three f = on_array [ 5; 6; 7 ] f

let cases =
  [
    each lists (fun l -> List.(length l, cons 0 l, rev l, concat [ l; []; l ], flatten [ l ], of_seq (to_seq l)));
    each lists List.hd;
    each lists List.tl;
    each2 lists positions List.nth;
    each2 lists positions List.nth_opt;
    each2 lists positions List.compare_length_with;
    each2 lists lists (fun l m -> List.(append l m, rev_append l m, compare_lengths l m));
    each sizes (fun n -> List.init n double);
    each lists (fun l -> List.(iter note l; iteri (fun i a -> note (i, a)) l));
    each lists (fun l -> List.(map double l, mapi minus l, rev_map double l, concat_map (fun a -> [ noted a; 0 ]) l));
    each lists (fun l -> List.(fold_left minus 0 l, fold_right minus l 0, fold_left_map (fun s a -> (minus s a, s)) 0 l));
    each2 lists lists (List.iter2 (fun a b -> note (a, b)));
    each2 lists lists (List.map2 ( - ));
    each [ []; [ 1; 2 ]; [ 1; 2; 3 ] ] (List.map2 minus [ 4; 5 ]);
    each2 lists lists (List.fold_left2 (fun s a b -> s + minus a b) 0);
    each2 lists lists (fun l m -> List.fold_right2 (fun a b s -> s + minus a b) l m 0);
    each2 lists lists (List.for_all2 below);
    each2 lists lists (List.exists2 below);
    each2 lists lists (fun l m -> List.split (noted (List.combine l m)));
    each lists (fun l -> List.(for_all odd l, exists odd l, mem 2 l, memq 2 l, find_opt odd l, find_map half l));
    each lists (List.find odd);
    each lists (fun l -> List.(filter odd l, find_all odd l, filteri below l, filter_map half l, partition odd l));
    each lists (List.partition_map (fun a -> if odd a then Either.Left a else Either.Right [ a ]));
    each lists (fun l -> let l = pairs l in List.(assoc_opt 2 l, assq_opt 2 l, mem_assoc 2 l, remove_assoc 2 l));
    each lists (fun l -> List.(assoc 2 (pairs l), assq 2 (pairs l)));
    each2 lists lists (fun l m -> List.(merge minus l m, equal ( = ) l m, compare minus l m));
    each unsorted (fun l -> List.(sort Stdlib.compare l, sort_uniq Int.compare l));
    each unsorted (fun l -> List.(sort by_key (pairs l), stable_sort by_key (pairs l), fast_sort by_key (pairs l)));
    each unsorted (fun l -> List.sort_uniq by_key (pairs l));
    each unsorted (fun l -> List.sort (fun (a, _) (b, _) -> if a < b then -1 else 1) (pairs l));
    each sizes (fun n -> Array.(to_list (make n 'x')));
    each sizes (fun n -> Array.(to_list (init n double)));
    each2 [ -1; 0; 2; max_int ] [ 0; 2 ] (fun n m -> List.map Array.to_list Array.(to_list (make_matrix n m 0)));
    each positions (fun i -> three (fun a -> a.(i)));
    each positions (fun i -> three (fun a -> a.(i) <- 0));
    case (fun () -> three (fun a -> Array.(unsafe_set a 1 (unsafe_get a 2); (copy a).(0) <- 0; length a)));
    each2 positions positions (fun i n -> three (fun a -> Array.(to_list (sub a i n))));
    each2 positions positions (fun i n -> three (fun a -> Array.fill a i n 0));
    each3 sizes sizes [ -1; 0; 2; max_int ] (fun i j n -> three (fun a -> Array.blit a i a j n));
    each2 lists lists (fun l m ->
        let a = Array.of_list l and b = Array.of_list m in
        (compare a b, a = b, Array.(to_list (append a b), to_list (concat [ a; b; a ]))));
    each lists (fun l -> on_array l (fun a -> Array.(iter note a; iteri (fun i x -> note (i, x)) a; mem 2 a)));
    each lists (fun l -> on_array l (fun a -> Array.(to_list (map double a), to_list (mapi minus a))));
    each lists (fun l -> on_array l (fun a -> Array.(to_list (map succ a), to_list (mapi ( - ) a))));
    each lists (fun l -> on_array l (fun a -> Array.(fold_left minus 0 a, fold_right minus a 0, fold_right ( - ) a 0)));
    each lists (fun l -> on_array l (fun a -> Array.(for_all odd a, exists odd a, to_list (of_seq (to_seq a)))));
    case (fun () -> three (fun a -> Array.iter (fun x -> note x; a.(2) <- x) a));
    each lists (fun l -> three (fun a -> Array.(iter2 (fun x y -> note (x, y)) a (of_list l))));
    each lists (fun l -> three (fun a -> Array.(to_list (map2 minus a (of_list l)))));
    each unsorted (fun l -> on_array l (Array.sort compare); on_array l (Array.sort (fun a b -> b - a)));
    each unsorted (fun l -> on_array (pairs l) (Array.stable_sort (fun (a, _) (b, _) -> a - b)));
    each lists (fun l -> on_array l (Array.fast_sort compare));
  ]
