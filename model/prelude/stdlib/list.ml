module List = struct
  type 'a t = 'a list

  external length : 'a list -> int = "%list_length"
  external append : 'a list -> 'a list -> 'a list = "%list_append"

  let compare_lengths l m = compare (length l) (length m)
  let compare_length_with l n = compare (length l) n
  let cons a l = a :: l
  let is_empty = function [] -> true | _ -> false
  let hd = function a :: _ -> a | [] -> failwith "hd"
  let tl = function _ :: l -> l | [] -> failwith "tl"

  open struct
    external element : 'a list -> int -> 'a = "%list_element"
  end

  let nth_opt l n = if n < 0 then invalid_arg "List.nth" else if n < length l then Some (element l n) else None
  let nth l n = match nth_opt l n with Some a -> a | None -> failwith "nth"
  let rec rev_append l m = match l with [] -> m | a :: l -> rev_append l (a :: m)
  let rev l = rev_append l []
  let rec concat = function [] -> [] | l :: ls -> l @ concat ls
  let flatten = concat

  let init n f =
    let rec from i = if i < n then let a = f i in a :: from (i + 1) else [] in
    if n < 0 then invalid_arg "List.init" else from 0

  let rec iter (f : 'a -> unit) = function [] -> () | a :: l -> f a; iter f l
  let rec map f = function [] -> [] | a :: l -> let b = f a in b :: map f l
  let rev_map f l = rev (map f l)
  let rec concat_map f = function [] -> [] | a :: l -> let m = f a in m @ concat_map f l
  let rec fold_left f acc = function [] -> acc | a :: l -> fold_left f (f acc a) l
  let rec fold_right f l acc = match l with [] -> acc | a :: l -> f a (fold_right f l acc)

  let iteri (f : int -> 'a -> unit) l =
    let rec from i = function [] -> () | a :: l -> f i a; from (i + 1) l in
    from 0 l

  let mapi f l =
    let rec from i = function [] -> [] | a :: l -> let b = f i a in b :: from (i + 1) l in
    from 0 l

  let rec fold_left_map f acc = function
    | [] -> (acc, [])
    | a :: l ->
        let acc, b = f acc a in
        let acc, m = fold_left_map f acc l in
        (acc, b :: m)

  let rec iter2 (f : 'a -> 'b -> unit) l m =
    match (l, m) with
    | [], [] -> ()
    | a :: l, b :: m -> f a b; iter2 f l m
    | _ -> invalid_arg "List.iter2"

  let rec map2 f l m =
    match (l, m) with
    | [], [] -> []
    | a :: l, b :: m -> let c = f a b in c :: map2 f l m
    | _ -> invalid_arg "List.map2"

  (* From OCaml 5.1 on, [map2] takes two pairs at a time. So it finds that the lengths differ before an odd last call. *)
  open struct
    let by_twos = reach (5, 1)
    let last_call does = changed_by (5, 1) ("List.map2 on lists of two lengths whose last call " ^ does)

    let rec ragged f l m =
      match (l, m) with
      | a :: a' :: l, b :: b' :: m -> ignore (f a b); ignore (f a' b'); ragged f l m
      | a :: _, b :: _ when by_twos = In_some -> ignore (without_trace last_call (fun (a, b) -> f a b) (a, b))
      | _ -> ()
  end

  let map2 f l m = if by_twos = In_none || length l = length m then map2 f l m else (ragged f l m; invalid_arg "List.map2")

  let rev_map2 f l m =
    let rec onto acc l m =
      match (l, m) with [], [] -> acc | a :: l, b :: m -> onto (f a b :: acc) l m | _ -> invalid_arg "List.rev_map2"
    in
    onto [] l m

  let rec fold_left2 f acc l m =
    match (l, m) with
    | [], [] -> acc
    | a :: l, b :: m -> fold_left2 f (f acc a b) l m
    | _ -> invalid_arg "List.fold_left2"

  let rec fold_right2 f l m acc =
    match (l, m) with
    | [], [] -> acc
    | a :: l, b :: m -> f a b (fold_right2 f l m acc)
    | _ -> invalid_arg "List.fold_right2"

  let rec for_all2 p l m =
    match (l, m) with
    | [], [] -> true
    | a :: l, b :: m -> p a b && for_all2 p l m
    | _ -> invalid_arg "List.for_all2"

  let rec exists2 p l m =
    match (l, m) with
    | [], [] -> false
    | a :: l, b :: m -> p a b || exists2 p l m
    | _ -> invalid_arg "List.exists2"

  let rec combine l m =
    match (l, m) with
    | [], [] -> []
    | a :: l, b :: m -> (a, b) :: combine l m
    | _ -> invalid_arg "List.combine"

  let rec split = function [] -> ([], []) | (a, b) :: rest -> let l, m = split rest in (a :: l, b :: m)
  let rec for_all p = function [] -> true | a :: l -> p a && for_all p l
  let rec exists p = function [] -> false | a :: l -> p a || exists p l
  let rec mem x = function [] -> false | a :: l -> a = x || mem x l
  let rec memq x = function [] -> false | a :: l -> a == x || memq x l
  let rec find_opt p = function [] -> None | a :: l -> if p a then Some a else find_opt p l
  let find p l = found (find_opt p l)
  let rec find_map f = function [] -> None | a :: l -> ( match f a with None -> find_map f l | some -> some)
  let rec filter p = function [] -> [] | a :: l -> if p a then a :: filter p l else filter p l
  let find_all = filter

  let find_mapi f l =
    let rec from i = function [] -> None | a :: l -> ( match f i a with None -> from (i + 1) l | some -> some) in
    from 0 l

  let find_index p l = find_mapi (fun i a -> if p a then Some i else None) l
  let rec take n l = match l with a :: l when 0 < n -> a :: take (n - 1) l | _ -> []
  let take n l = if n < 0 then invalid_arg "List.take" else take n l
  let rec drop n l = match l with _ :: l when 0 < n -> drop (n - 1) l | _ -> l
  let drop n l = if n < 0 then invalid_arg "List.drop" else drop n l
  let rec take_while p = function a :: l when p a -> a :: take_while p l | _ -> []
  let rec drop_while p = function a :: l when p a -> drop_while p l | l -> l

  let filteri p l =
    let rec from i = function [] -> [] | a :: l -> if p i a then a :: from (i + 1) l else from (i + 1) l in
    from 0 l

  let rec filter_map f = function
    | [] -> []
    | a :: l -> ( match f a with Some b -> b :: filter_map f l | None -> filter_map f l)

  let rec partition_map f = function
    | [] -> ([], [])
    | a :: l -> (
        let side = f a in
        let left, right = partition_map f l in
        match side with Either.Left b -> (b :: left, right) | Either.Right c -> (left, c :: right))

  let partition p l = partition_map (fun a -> if p a then Either.Left a else Either.Right a) l
  let rec assoc_opt x = function [] -> None | (k, v) :: l -> if k = x then Some v else assoc_opt x l
  let assoc x l = found (assoc_opt x l)
  let rec mem_assoc x = function [] -> false | (k, _) :: l -> k = x || mem_assoc x l
  let rec assq_opt x = function [] -> None | (k, v) :: l -> if k == x then Some v else assq_opt x l
  let assq x l = found (assq_opt x l)
  let mem_assq x l = Option.is_some (assq_opt x l)

  let rec remove_assoc x = function
    | [] -> []
    | ((k, _) as binding) :: l -> if k = x then l else binding :: remove_assoc x l

  let rec merge cmp l m =
    match (l, m) with
    | [], rest | rest, [] -> rest
    | a :: l', b :: m' -> if 0 < cmp a b then b :: merge cmp l m' else a :: merge cmp l' m

  open struct
    (* Under the standard order the sorts do not call [cmp]. It may be that of one type, so it is shown each item. *)
    let shown cmp l = iter (fun a -> ignore (cmp a a)) l; l

    let rec insert x = function a :: l when a < x -> a :: insert x l | l -> x :: l

    let rec insert_once x = function
      | [] -> [ x ]
      | a :: l as all -> if a < x then a :: insert_once x l else if interchangeable a x then all else x :: all

    (* [pace] goes twice as fast. A counter could wrap round on a list that is not yet known to fit in memory. *)
    let rec in_two l pace =
      match (l, pace) with
      | a :: l, _ :: _ :: pace -> let front, back = in_two l pace in (a :: front, back)
      | _ -> ([], l)

    (* A merge sort that puts to [ask] the questions that OCaml's sorts ask, in the same sequence, so that an
       order with effects or with ties gives the same result. An answer of 0 drops one of the two. *)
    let rec sort_by ask flipped l =
      let order a b = let sign = ask a b in if flipped then 0 - sign else sign in
      let reverse a b = 0 - order a b in
      let rec onto acc l m =
        match (l, m) with
        | [], rest | rest, [] -> rev_append rest acc
        | a :: l', b :: m' ->
            let sign = reverse a b in
            if 0 < sign then onto (b :: acc) l m' else onto (a :: acc) l' (if sign = 0 then m' else m)
      in
      let rec sink x = function
        | [] -> [ x ]
        | a :: l as all ->
            let sign = order a x in
            if sign = 0 then all else if sign < 0 then x :: all else a :: sink x l
      in
      match l with
      | [] | [ _ ] | [ _; _ ] -> rev (fold_left (fun acc x -> sink x acc) [] l)
      | [ a; b; c ] -> rev (sink c (match sink b [ a ] with [ _ ] -> [ b ] | both -> both))
      | _ ->
          let front, back = in_two l l in
          let front = sort_by ask (not flipped) front in
          let back = sort_by ask (not flipped) back in
          onto [] front back
  end

  let stable_sort cmp l =
    if is_compare cmp then fold_right insert (shown cmp l) []
    else sort_by (fun a b -> if 0 < cmp a b then 1 else -1) false l

  let sort = stable_sort
  let fast_sort = stable_sort

  let sort_uniq cmp l =
    if is_compare cmp then fold_right insert_once (shown cmp l) [] else sort_by (fun a b -> compare (cmp a b) 0) false l

  let rec equal (eq : 'a -> 'a -> bool) l m =
    match (l, m) with [], [] -> true | a :: l, b :: m -> eq a b && equal eq l m | _ -> false

  let rec compare (cmp : 'a -> 'a -> int) l m =
    match (l, m) with
    | [], [] -> 0
    | [], _ -> -1
    | _, [] -> 1
    | a :: l, b :: m -> let sign = cmp a b in if sign = 0 then compare cmp l m else sign

  (* It only builds its next step and never calls it. So it is tied without [rec], and needs no summary. *)
  let to_seq (l : 'a list) : 'a Seq.t =
    let step self l () = match l with [] -> Seq.Nil | a :: l -> Seq.Cons (a, magic self self l) in
    step (magic step) l

  let rec of_seq s = match s () with Seq.Nil -> [] | Seq.Cons (a, s) -> a :: of_seq s
end
