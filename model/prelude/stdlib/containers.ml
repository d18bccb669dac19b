(* The mutable containers: each is a cell that holds a list or a finite map. *)

(* The length comes first, as it does when OCaml compares arrays. *)
type 'a array = { array_length : int; mutable array_items : 'a list }

module Array = struct
  type 'a t = 'a array

  let of_list items = { array_length = List.length items; array_items = items }
  let to_list a = a.array_items
  let length a = a.array_length

  open struct
    let rec take n l = match l with a :: l when 0 < n -> a :: take (n - 1) l | _ -> []
    let rec drop n l = match l with _ :: l when 0 < n -> drop (n - 1) l | _ -> l
    let rec replace n x = function [] -> [] | a :: l -> if n = 0 then x :: l else a :: replace (n - 1) x l
    let slice a start count = take count (drop start a.array_items)

    let splice a start items =
      a.array_items <- take start a.array_items @ items @ drop (start + List.length items) a.array_items

    (* Sorts if the result cannot depend on the algorithm: [cmp] orders every pair of the items in one way,
       and [may_tie] those that it does not tell apart. *)
    let sort_in_place name may_tie cmp a =
      let ask x y = compare (at_any_moment name (fun () -> cmp x y) ()) 0 in
      let rec consistent = function
        | [] -> true
        | x :: rest ->
            let signs = List.map (ask x) rest in
            let ties = List.filter (fun y -> ask x y = 0) rest in
            List.for_all2 (fun y sign -> sign <= 0 && ask y x = 0 - sign) rest signs
            && List.sort compare signs = List.rev signs
            && List.for_all (fun y -> may_tie x y && List.map (ask y) rest = signs) ties
            && consistent rest
      in
      if is_compare cmp then a.array_items <- List.sort cmp a.array_items
      else
        let items = a.array_items in
        a.array_items <- unspecified (name ^ " with an order that reads the array");
        let sorted = List.sort ask items in
        if consistent sorted then a.array_items <- sorted else refuse (name ^ " with an order that leaves a choice")
  end

  let get a i = if i < 0 || length a <= i then invalid_arg "index out of bounds" else List.nth a.array_items i

  let set a i x =
    if i < 0 || length a <= i then invalid_arg "index out of bounds" else a.array_items <- replace i x a.array_items

  let unsafe_get a i = if i < 0 || length a <= i then refuse "unsafe_get out of range" else get a i
  let unsafe_set a i x = ignore (unsafe_get a i); set a i x
  let make n x = if n < 0 || max_array_length < n then invalid_arg "Array.make" else of_list (List.init n (fun _ -> x))

  let init n f =
    if n < 0 then invalid_arg "Array.init" else if max_array_length < n then make n (f 0) else of_list (List.init n f)

  (* From OCaml 5.2 on, [make_matrix] checks the width first, even if there is no row. *)
  open struct
    let width_first = reach (5, 2)
    let bad_width = reworded (5, 2) "Array.make_matrix" "Array.make" "Array.make_matrix"
  end

  let make_matrix rows columns x =
    if 0 <= columns || width_first = In_none then of_list (List.map (fun () -> make columns x) (to_list (make rows ())))
    else if rows <> 0 || width_first = In_all then invalid_arg (bad_width ())
    else refuse (changed_by (5, 2) "Array.make_matrix with no rows and a negative width")

  let init_matrix rows columns f =
    if columns < 0 then invalid_arg "Array.init_matrix"
    else of_list (List.mapi (fun i () -> init columns (fun j -> f i j)) (to_list (make rows ())))

  let copy a = of_list a.array_items
  let append a b = of_list (a.array_items @ b.array_items)
  let concat arrays = of_list (List.concat_map to_list arrays)
  let sub a start count = if outside (length a) start count then invalid_arg "Array.sub" else of_list (slice a start count)

  let fill a start count x =
    if outside (length a) start count then invalid_arg "Array.fill" else splice a start (List.init count (fun _ -> x))

  let blit a start b at count =
    if outside (length a) start count || outside (length b) at count then invalid_arg "Array.blit"
    else splice b at (slice a start count)

  (* A call may write to the array, through an item or the accumulator too. It then finds each item as it is by then. *)
  let fold_left f acc a =
    let rec from i acc = if i < length a then from (i + 1) (f acc (get a i)) else acc in
    if is_read_only (f, acc, a.array_items) then List.fold_left f acc a.array_items else from 0 acc

  let fold_right f a acc =
    let rec below i acc = if 0 < i then below (i - 1) (f (get a (i - 1)) acc) else acc in
    if is_read_only (f, acc, a.array_items) then List.fold_right f a.array_items acc else below (length a) acc

  let mapi f a =
    if is_read_only (f, a.array_items) then of_list (List.mapi f a.array_items)
    else of_list (List.init (length a) (fun i -> f i (get a i)))

  let map f a = if is_read_only (f, a.array_items) then of_list (List.map f a.array_items) else mapi (fun _ x -> f x) a
  let iter (f : 'a -> unit) a = fold_left (fun () x -> f x; ()) () a
  let iteri (f : int -> 'a -> unit) a = ignore (fold_left (fun i x -> f i x; i + 1) 0 a)
  let for_all p a = fold_left (fun so_far x -> so_far && boolean (p x)) true a
  let exists p a = fold_left (fun so_far x -> so_far || boolean (p x)) false a
  let mem x a = List.mem x a.array_items
  let memq x a = List.memq x a.array_items
  let mapi_inplace f a = iteri (fun i x -> set a i (f i x)) a
  let map_inplace f a = mapi_inplace (fun _ x -> f x) a
  let split a = let left, right = List.split a.array_items in (of_list left, of_list right)

  let combine a b =
    if length a <> length b then invalid_arg "Array.combine" else of_list (List.combine a.array_items b.array_items)

  let fold_left_map f acc a =
    let acc, made = fold_left (fun (acc, made) x -> let acc, y = f acc x in (acc, y :: made)) (acc, []) a in
    (acc, of_list (List.rev made))

  let find_mapi f a =
    let rec from i = if i < length a then match f i (get a i) with None -> from (i + 1) | some -> some else None in
    from 0

  let find_map f a = find_mapi (fun _ x -> f x) a
  let find_opt p a = find_map (fun x -> if p x then Some x else None) a
  let find_index p a = find_mapi (fun i x -> if p x then Some i else None) a

  open struct
    let some_pair name wanted p a b =
      if length a <> length b then invalid_arg name
      else Option.is_some (find_mapi (fun i x -> if boolean (p x (get b i)) = wanted then Some () else None) a)
  end

  let exists2 p a b = some_pair "Array.exists2" true p a b
  let for_all2 p a b = not (some_pair "Array.for_all2" false p a b)

  let iter2 f a b =
    if length a <> length b then invalid_arg "Array.iter2: arrays must have the same length"
    else iteri (fun i x -> f x (get b i)) a

  let map2 f a b =
    if length a <> length b then invalid_arg "Array.map2: arrays must have the same length"
    else mapi (fun i x -> f x (get b i)) a

  let sort cmp a =
    if is_compare cmp then require_immutable a.array_items;
    sort_in_place "Array.sort" interchangeable cmp a

  let stable_sort cmp a = sort_in_place "Array.stable_sort" (fun _ _ -> true) cmp a
  let fast_sort = stable_sort
  let to_seq a = Seq.unfold (fun i -> if i < length a then Some (get a i, i + 1) else None) 0
  let to_seqi a = Seq.unfold (fun i -> if i < length a then Some ((i, get a i), i + 1) else None) 0
  let of_seq s = of_list (List.of_seq s)
end

module Stack = struct
  exception Empty

  type 'a t = { mutable from_top : 'a list }

  let create () = { from_top = [] }
  let copy s = { from_top = s.from_top }
  let clear s = s.from_top <- []
  let push x s = s.from_top <- x :: s.from_top
  let top_opt s = match s.from_top with x :: _ -> Some x | [] -> None
  let pop_opt s = match s.from_top with x :: rest -> s.from_top <- rest; Some x | [] -> None
  let top s = match top_opt s with Some x -> x | None -> raise Empty
  let pop s = match pop_opt s with Some x -> x | None -> raise Empty
  let is_empty s = match s.from_top with [] -> true | _ -> false
  let length s = List.length s.from_top
  let iter f s = List.iter f s.from_top
  let fold f acc s = List.fold_left f acc s.from_top
  let to_seq s = List.to_seq s.from_top
  let drop s = ignore (pop s)
  let add_seq s items = Seq.iter (fun x -> push x s) items
  let of_seq items = { from_top = List.rev (List.of_seq items) }
end

module Queue = struct
  exception Empty

  (* The function makes [compare] unsupported: OCaml's answer depends on its linked cells. *)
  type 'a t = { incomparable : unit -> unit; mutable from_front : 'a list; changes : int ref }

  open struct
    let holding items = { incomparable = ignore; from_front = items; changes = ref 0 }
    let set q items = q.from_front <- items; incr q.changes
  end

  let create () = holding []
  let copy q = holding q.from_front
  let clear q = set q []
  let add x q = set q (q.from_front @ [ x ])
  let push = add
  let peek_opt q = match q.from_front with x :: _ -> Some x | [] -> None
  let take_opt q = match q.from_front with x :: rest -> set q rest; Some x | [] -> None
  let peek q = match peek_opt q with Some x -> x | None -> raise Empty
  let take q = match take_opt q with Some x -> x | None -> raise Empty
  let top = peek
  let pop = take
  let is_empty q = match q.from_front with [] -> true | _ -> false
  let length q = List.length q.from_front
  let transfer source target = set target (target.from_front @ source.from_front); clear source
  let of_seq s = holding (List.of_seq s)
  let drop q = ignore (take q)
  let add_seq q s = Seq.iter (fun x -> add x q) s

  (* OCaml does not say what a traversal sees of a change made during it. *)
  let to_seq (q : 'a t) : 'a Seq.t =
    let changes = q.changes in
    let before = !changes in
    let step self l () =
      if !changes <> before then refuse "changing a queue during a traversal"
      else match l with [] -> Seq.Nil | x :: l -> Seq.Cons (x, magic self self l)
    in
    step (magic step) q.from_front

  let fold f acc q =
    if is_read_only (f, acc, q.from_front) then List.fold_left f acc q.from_front else Seq.fold_left f acc (to_seq q)

  let iter (f : 'a -> unit) q = fold (fun () x -> f x; ()) () q
end

module Hashtbl = struct
  (* Each key has its current value, and those that [add] has covered. *)
  type (!'k, !'v) t = { mutable stacks : ('k, 'v * 'v list) finite_map }

  let create ?random:(_ : bool option) (_ : int) = { stacks = map_empty () }
  let clear table = table.stacks <- map_empty ()
  let reset = clear
  let copy table = { stacks = table.stacks }
  let find_opt table key = match map_find key table.stacks with Some (v, _) -> Some v | None -> None
  let find table key = match map_find key table.stacks with Some (v, _) -> v | None -> raise Not_found
  let find_all table key = match map_find key table.stacks with Some (v, covered) -> v :: covered | None -> []
  let mem table key = match map_find key table.stacks with Some _ -> true | None -> false
  let add table key v = table.stacks <- map_add key (v, find_all table key) table.stacks

  let replace table key v =
    let covered = match map_find key table.stacks with Some (_, covered) -> covered | None -> [] in
    table.stacks <- map_add key (v, covered) table.stacks

  let remove table key =
    match map_find key table.stacks with
    | Some (_, v :: covered) -> table.stacks <- map_add key (v, covered) table.stacks
    | _ -> table.stacks <- map_remove key table.stacks

  let length table =
    List.fold_left (fun n (_, (_, covered)) -> n + 1 + List.length covered) 0 (map_bindings table.stacks)

  let fold f table acc =
    match map_bindings table.stacks with
    | [] -> acc
    | [ (key, (v, [])) ] when is_read_only (f, v, acc) -> f key v acc
    | _ -> refuse "the order of a Hashtbl"

  let iter (f : 'k -> 'v -> unit) table = fold (fun key v () -> f key v; ()) table ()
  let add_seq table s = Seq.iter (fun (key, v) -> add table key v) s
  let replace_seq table s = Seq.iter (fun (key, v) -> replace table key v) s
  let of_seq s = let table = create 16 in replace_seq table s; table
  let hash _ : int = refuse "Hashtbl.hash"
  let seeded_hash (_ : int) _ : int = refuse "Hashtbl.seeded_hash"
  let hash_param (_ : int) (_ : int) _ : int = refuse "Hashtbl.hash_param"
end
