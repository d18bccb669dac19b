(* Stack, Queue, Hashtbl, Map and Set. *)

open Check

module Over (Order : Map.OrderedType with type t = int) = struct
  module M = Map.Make (Order)
  module S = Set.Make (Order)

  let dict l = List.fold_left (fun m k -> M.add k (M.cardinal m) m) M.empty l
  let set l = List.fold_right S.add l S.empty
  let keys = [ -1; 1; 2 ]

  let cases =
    [
      each2 lists keys (fun l k -> let m = dict l in M.(mem k m, find_opt k m, bindings (remove k m), is_empty m));
      each2 lists keys (fun l k -> M.find k (dict l));
      each3 lists keys options (fun l k o -> M.(bindings (update k (fun old -> note old; o) (dict l))));
      each2 lists keys (fun l k -> let low, at, high = M.split k (dict l) in M.(bindings low, at, bindings high));
      each lists (fun l -> let m = dict l in M.(min_binding_opt m, max_binding_opt m, choose_opt m, bindings (of_seq (to_seq m))));
      each lists (fun l -> let m = dict l in M.(min_binding m, max_binding m, choose m, bindings (singleton 1 2)));
      each lists (fun l -> let m = dict l in M.(iter (fun k v -> note (k, v)) m; fold (fun k v s -> minus k v :: s) m []));
      each lists (fun l -> let m = dict l in M.(for_all ( > ) m, exists ( > ) m));
      each lists (fun l -> let m = dict l in (M.bindings (M.map double m), M.(bindings (mapi minus m))));
      each lists (fun l -> let m = dict l in M.(bindings (filter below m), bindings (filter_map (fun _ -> half) m)));
      each lists (fun l -> let yes, no = M.partition below (dict l) in M.(bindings yes, bindings no));
      each2 lists lists (fun l k -> let m = dict l and n = dict k in M.(equal below m n, compare minus m n));
      each2 lists lists (fun l k ->
          let m = dict l and n = dict k in
          M.(bindings (merge (fun k a b -> if k = 2 then None else Some (a, b)) m n),
             bindings (union (fun k a b -> if k = 2 then None else Some (a - b)) m n)));
      each2 lists keys (fun l k -> let s = set l in S.(mem k s, find_opt k s, elements (remove k s), is_empty s, cardinal s));
      each2 lists keys (fun l k -> S.find k (set l));
      each2 lists keys (fun l k -> let low, at, high = S.split k (set l) in S.(elements low, at, elements high));
      each lists (fun l -> let s = S.of_list l in S.(min_elt_opt s, max_elt_opt s, choose_opt s, elements (of_seq (to_seq s))));
      each lists (fun l -> let s = set l in S.(min_elt s, max_elt s, choose s, elements (singleton 1)));
      each lists (fun l -> let s = set l in S.(iter note s; (fold minus s 0, for_all (( < ) 0) s, exists (( < ) 2) s)));
      each lists (fun l -> let s = set l in S.(elements (map (fun x -> noted x / 2) s), elements (filter odd s)));
      each lists (fun l -> let yes, no = S.partition odd (set l) in S.(elements yes, elements no));
      each2 lists lists (fun l k ->
          let s = set l and t = set k in
          S.(List.map elements [ union s t; inter s t; diff s t ], disjoint s t, subset s t, compare s t, equal s t));
    ]
end

module Ascending = Over (Int)
module Descending = Over (struct type t = int let compare a b = b - a end)
module By_length = struct type t = string let compare a b = String.length a - String.length b end

let stack l = let s = Stack.create () in List.iter (fun x -> Stack.push x s) l; s
let queue l = let q = Queue.create () in List.iter (fun x -> Queue.add x q) l; q
let table l = let t = Hashtbl.create 1 in List.iteri (fun i k -> Hashtbl.add t k i) l; t
let contents t = (Hashtbl.length t, List.map (Hashtbl.find_all t) [ 0; 1; 2; 3; 4 ])

let cases =
  Ascending.cases @ Descending.cases
  @ [
      case (fun () -> let module S = Set.Make (By_length) in S.(elements (add "b" (singleton "a")), find "c" (singleton "a")));
      case (fun () -> let module M = Map.Make (By_length) in M.(bindings (add "b" 2 (singleton "a" 1))));
      case (fun () ->
          let module S = Set.Make (String) in
          let s = S.of_list (List.init 40 (fun i -> string_of_int (i * 37 mod 41))) in
          S.elements (List.fold_left (fun s i -> S.remove (string_of_int (2 * i)) s) s (List.init 20 Fun.id)));
      each lists (fun l -> let s = stack l in Stack.(iter note s; (is_empty s, length s, top_opt s, fold minus 0 s)));
      each lists (fun l -> let s = stack l in Stack.(clear (copy s); note (pop_opt s); note (List.of_seq (to_seq s)); top s));
      each lists (fun l -> let s = stack l in note (Stack.pop s); Stack.(clear s; length s));
      each lists (fun l -> let q = queue l in Queue.(iter note q; (is_empty q, length q, peek_opt q, fold minus 0 q, fold ( - ) 0 q)));
      each lists (fun l -> let q = queue l in Queue.(clear (copy q); note (take_opt q); note (peek q); note (take q); top q));
      each lists (fun l ->
          let q = Queue.of_seq (List.to_seq l) and r = queue [ 8 ] in
          Queue.(transfer q r; push 9 r; note (pop r); (length q, List.of_seq (to_seq r))));
      each2 lists [ 1; 2 ] (fun l k -> let t = table l in Hashtbl.(note (mem t k, find_opt t k); find t k));
      each2 lists [ 1; 2 ] (fun l k -> let t = table l in Hashtbl.replace t k 9; contents t);
      each2 lists [ 1; 2 ] (fun l k -> let t = table l in Hashtbl.remove t k; contents t);
      each Hashtbl.[ clear; reset ] (fun empty -> let t = table [ 1 ] in let u = Hashtbl.copy t in empty t; (contents t, contents u));
      each [ []; [ 1 ] ] (fun l -> Hashtbl.(iter (fun _ _ -> ()) (table l); fold (fun k v s -> (k, v) :: s) (table l) []));
      case (fun () -> contents (Hashtbl.of_seq (List.to_seq [ (1, 1); (1, 2) ])));
    ]
