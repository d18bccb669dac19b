(* Maps and sets. They have no tree, so whatever would show the shape of OCaml's is refused. *)

open Primitives
open Common

open struct
  module type ORDER = sig
    type t

    val compare : t -> t -> int
  end

  (* Under the standard order, a finite map. Under another, a finite map whose one entry is the sorted list of
     the bindings. *)
  module Store (Order : ORDER) = struct
    let standard = is_compare Order.compare

    open struct
      let listed m = match map_find () (magic m) with Some bindings -> bindings | None -> []
      let unlisted bindings = magic (map_add () bindings (map_empty ()))

      (* The standard order may be that of one type. The finite map does not call it, so it is shown each key. *)
      let shown key = ignore (Order.compare key key); key

      let sign a b = compare (at_any_moment "an order" (fun () -> Order.compare a b) ()) 0

      let rec is_ascending = function (a, _) :: ((b, _) :: _ as l) -> sign a b < 0 && is_ascending l | _ -> true
      let ascending l = if is_ascending l then l else refuse "an order that changes its answers"

      (* The bindings below, at and above [key]. Unless the answers come in that sequence, a search tree of
         another shape could find another place. *)
      let around key m =
        let signed = List.map (fun ((k, _) as binding) -> (sign k key, binding)) (listed m) in
        let part wanted = List.filter_map (fun (s, b) -> if s = wanted then Some b else None) signed in
        let signs = List.map fst signed in
        if List.sort compare signs = signs && List.length (part 0) < 2
           && List.for_all (fun (s, (k, _)) -> sign key k = 0 - s) signed
        then (part (-1), part 0, part 1)
        else refuse "an order that is not total"
    end

    let empty : (Order.t, 'v) finite_map = map_empty ()

    let find_opt : Order.t -> (Order.t, 'v) finite_map -> 'v option =
     fun key m ->
      if standard then map_find (shown key) m
      else match around key m with _, [ (_, v) ], _ -> Some v | _ -> None

    let add : Order.t -> 'v -> (Order.t, 'v) finite_map -> (Order.t, 'v) finite_map =
     fun key v m ->
      if standard then map_add (shown key) v m
      else let below, _, above = around key m in unlisted (below @ ((key, v) :: above))

    let remove : Order.t -> (Order.t, 'v) finite_map -> (Order.t, 'v) finite_map =
     fun key m ->
      if standard then map_remove (shown key) m
      else let below, _, above = around key m in unlisted (below @ above)

    let bindings : (Order.t, 'v) finite_map -> (Order.t * 'v) list =
     fun m -> if standard then map_bindings m else ascending (listed m)

    (* The key of [m] that stands for [key], or else [key] itself. *)
    let representative key m =
      if standard then key else match around key m with _, [ (k, _) ], _ -> k | _ -> key

    (* For an operation in which OCaml may keep either of two keys that the order does not tell apart. *)
    let unambiguous key m =
      if standard || Option.is_none (find_opt key m) || interchangeable (representative key m) key then key
      else refuse "a choice between equivalent keys"

    (* For a key that came after those of [m] in some map. OCaml does not ask the order again. *)
    let add_last key v m = if standard then add key v m else unlisted (listed m @ [ (key, v) ])

    let of_bindings l = List.fold_left (fun m (key, v) -> add_last key v m) empty l
    (* [f] may change the order, which OCaml has asked by then. *)
    let update key f m =
      if standard then match f (find_opt key m) with Some v -> add key v m | None -> remove key m
      else
        let below, old, above = around key m in
        match (f (Option.map snd (List.nth_opt old 0)), old) with
        | None, _ -> unlisted (below @ above)
        | Some _, [ (k, _) ] when not (interchangeable k key) -> refuse "a choice between equivalent keys"
        | Some v, _ -> unlisted (below @ ((key, v) :: above))

    let mem key m = match find_opt key m with Some _ -> true | None -> false
    let is_empty m = match bindings m with [] -> true | _ -> false
    let cardinal m = List.length (bindings m)
    let first = function a :: _ -> Some a | [] -> None
    let bindings_from key m = List.filter (fun (k, _) -> 0 <= sign k key) (bindings m)

    (* OCaml asks [p] along one path of its tree, so [p] must fail up to some binding and hold from there on. *)
    let first_where p l =
      let asked = List.map (fun ((key, _) as binding) -> (boolean (at_any_moment "a search" p key), binding)) l in
      let answers = List.map fst asked in
      if List.sort compare answers = answers then List.assoc_opt true asked else refuse "a search that is not monotonic"

    let find_first_opt p m = first_where p (bindings m)
    let find_last_opt p m = first_where p (List.rev (bindings m))
    let find_first p m = found (find_first_opt p m)
    let find_last p m = found (find_last_opt p m)

    let split key m =
      let part wanted = of_bindings (List.filter (fun (k, _) -> sign k key = wanted) (bindings m)) in
      (part (-1), find_opt key m, part 1)
  end
end

module Map = struct
  module type OrderedType = ORDER

  module type S = sig
    type key
    type !+'a t

    val empty : 'a t
    val is_empty : 'a t -> bool
    val mem : key -> 'a t -> bool
    val add : key -> 'a -> 'a t -> 'a t
    val update : key -> ('a option -> 'a option) -> 'a t -> 'a t
    val singleton : key -> 'a -> 'a t
    val remove : key -> 'a t -> 'a t
    val find : key -> 'a t -> 'a
    val find_opt : key -> 'a t -> 'a option
    val merge : (key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    val union : (key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
    val equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val for_all : (key -> 'a -> bool) -> 'a t -> bool
    val exists : (key -> 'a -> bool) -> 'a t -> bool
    val filter : (key -> 'a -> bool) -> 'a t -> 'a t
    val filter_map : (key -> 'a -> 'b option) -> 'a t -> 'b t
    val partition : (key -> 'a -> bool) -> 'a t -> 'a t * 'a t
    val cardinal : 'a t -> int
    val bindings : 'a t -> (key * 'a) list
    val min_binding : 'a t -> key * 'a
    val min_binding_opt : 'a t -> (key * 'a) option
    val max_binding : 'a t -> key * 'a
    val max_binding_opt : 'a t -> (key * 'a) option
    val choose : 'a t -> key * 'a
    val choose_opt : 'a t -> (key * 'a) option
    val split : key -> 'a t -> 'a t * 'a option * 'a t
    val map : ('a -> 'b) -> 'a t -> 'b t
    val mapi : (key -> 'a -> 'b) -> 'a t -> 'b t
    val to_seq : 'a t -> (key * 'a) Seq.t
    val of_seq : (key * 'a) Seq.t -> 'a t
    val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
    val to_rev_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
    val to_list : 'a t -> (key * 'a) list
    val of_list : (key * 'a) list -> 'a t
    val add_to_list : key -> 'a -> 'a list t -> 'a list t
    val find_first : (key -> bool) -> 'a t -> key * 'a
    val find_first_opt : (key -> bool) -> 'a t -> (key * 'a) option
    val find_last : (key -> bool) -> 'a t -> key * 'a
    val find_last_opt : (key -> bool) -> 'a t -> (key * 'a) option
  end

  module Make (Order : OrderedType) : S with type key = Order.t = struct
    include Store (Order)

    type key = Order.t
    type 'a t = (key, 'a) finite_map

    (* OCaml leaves a binding alone, key and all, if it holds this very value. *)
    let add key v m =
      match if standard then None else find_opt key m with
      | Some old when (not (interchangeable (representative key m) key)) && old == v -> m
      | _ -> add key v m

    let singleton key v = add key v empty
    let find key m = found (find_opt key m)
    let fold f m acc = List.fold_left (fun acc (key, v) -> f key v acc) acc (bindings m)
    let iter f m = List.iter (fun (key, v) -> f key v) (bindings m)
    let filter_map f m = fold (fun key v kept -> match f key v with Some w -> add_last key w kept | None -> kept) m empty
    let filter p m = filter_map (fun key v -> if p key v then Some v else None) m
    let mapi f m = filter_map (fun key v -> Some (f key v)) m
    let map f m = mapi (fun _ v -> f v) m
    let for_all p m = fold (fun key v all -> at_any_moment "Map.for_all" (fun () -> p key v) () && all) m true
    let exists p m = fold (fun key v any -> at_any_moment "Map.exists" (fun () -> p key v) () || any) m false

    let partition p m =
      fold (fun key v (yes, no) -> if p key v then (add_last key v yes, no) else (yes, add_last key v no)) m (empty, empty)

    let merge f m n =
      let keys = fold (fun key _ keys -> add (unambiguous key keys) () keys) n (map ignore m) in
      filter_map (fun key () -> at_any_moment "Map.merge" (fun () -> f key (find_opt key m) (find_opt key n)) ()) keys

    let union f m n =
      merge (fun key a b -> match (a, b) with Some a, Some b -> f key a b | only, None | None, only -> only) m n

    let equal eq m n = List.equal (fun (k, v) (l, w) -> Order.compare k l = 0 && eq v w) (bindings m) (bindings n)

    let compare cmp m n =
      let by_key_then_value (k, v) (l, w) = let sign = Order.compare k l in if sign = 0 then cmp v w else sign in
      List.compare by_key_then_value (bindings m) (bindings n)

    let min_binding_opt m = first (bindings m)
    let max_binding_opt m = first (List.rev (bindings m))
    let min_binding m = found (min_binding_opt m)
    let max_binding m = found (max_binding_opt m)
    let choose = min_binding
    let choose_opt = min_binding_opt
    let to_seq m = List.to_seq (bindings m)
    let to_rev_seq m = List.to_seq (List.rev (bindings m))
    let to_seq_from key m = List.to_seq (bindings_from key m)
    let to_list = bindings
    let of_list l = List.fold_left (fun m (key, v) -> add key v m) empty l
    let add_seq s m = Seq.fold_left (fun m (key, v) -> add key v m) m s
    let of_seq s = if standard then of_list (List.of_seq s) else add_seq s empty
    let add_to_list key v m = update key (fun old -> Some (v :: Option.value old ~default:[])) m
  end
end

module Set = struct
  module type OrderedType = ORDER

  module type S = sig
    type elt
    type t

    val empty : t
    val is_empty : t -> bool
    val mem : elt -> t -> bool
    val add : elt -> t -> t
    val singleton : elt -> t
    val remove : elt -> t -> t
    val union : t -> t -> t
    val inter : t -> t -> t
    val diff : t -> t -> t
    val disjoint : t -> t -> bool
    val subset : t -> t -> bool
    val compare : t -> t -> int
    val equal : t -> t -> bool
    val iter : (elt -> unit) -> t -> unit
    val map : (elt -> elt) -> t -> t
    val fold : (elt -> 'a -> 'a) -> t -> 'a -> 'a
    val for_all : (elt -> bool) -> t -> bool
    val exists : (elt -> bool) -> t -> bool
    val filter : (elt -> bool) -> t -> t
    val partition : (elt -> bool) -> t -> t * t
    val cardinal : t -> int
    val elements : t -> elt list
    val min_elt : t -> elt
    val min_elt_opt : t -> elt option
    val max_elt : t -> elt
    val max_elt_opt : t -> elt option
    val choose : t -> elt
    val choose_opt : t -> elt option
    val split : elt -> t -> t * bool * t
    val find : elt -> t -> elt
    val find_opt : elt -> t -> elt option
    val of_list : elt list -> t
    val to_seq : t -> elt Seq.t
    val of_seq : elt Seq.t -> t
    val add_seq : elt Seq.t -> t -> t
    val to_rev_seq : t -> elt Seq.t
    val to_seq_from : elt -> t -> elt Seq.t
    val to_list : t -> elt list
    val filter_map : (elt -> elt option) -> t -> t
    val find_first : (elt -> bool) -> t -> elt
    val find_first_opt : (elt -> bool) -> t -> elt option
    val find_last : (elt -> bool) -> t -> elt
    val find_last_opt : (elt -> bool) -> t -> elt option
  end

  module Make (Order : OrderedType) : S with type elt = Order.t = struct
    include Store (Order)

    type elt = Order.t
    type t = (elt, unit) finite_map

    let add x s = add (representative x s) () s
    let singleton x = add x empty
    let elements s = List.map fst (bindings s)
    let fold f s acc = List.fold_left (fun acc x -> f x acc) acc (elements s)
    let iter f s = List.iter f (elements s)
    let of_list l = List.fold_left (fun s x -> add (unambiguous x s) s) empty l
    let union s t = fold (fun x all -> add (unambiguous x all) all) t s

    (* OCaml asks the order between the calls of [f], so none of them may rearrange what is there by then. *)
    let map_in_turn f s =
      let step x made =
        let image = f x in
        ignore (bindings s, bindings made);
        match image with Some y -> add (unambiguous y made) made | None -> made
      in
      fold step s empty

    let map f s = if standard then of_list (List.map f (elements s)) else map_in_turn (fun x -> Some (f x)) s
    let filter p s = of_bindings (List.filter (fun (x, ()) -> p x) (bindings s))
    let partition p s = let yes, no = List.partition (fun (x, ()) -> p x) (bindings s) in (of_bindings yes, of_bindings no)
    let inter s t = filter (fun x -> mem x t) s
    let diff s t = filter (fun x -> not (mem x t)) s
    let disjoint s t = is_empty (inter s t)
    let subset s t = is_empty (diff s t)
    let for_all p s = fold (fun x all -> at_any_moment "Set.for_all" p x && all) s true
    let exists p s = fold (fun x any -> at_any_moment "Set.exists" p x || any) s false
    let compare s t = List.compare Order.compare (elements s) (elements t)
    let equal s t = compare s t = 0
    let min_elt_opt s = first (elements s)
    let max_elt_opt s = first (List.rev (elements s))
    let min_elt s = found (min_elt_opt s)
    let max_elt s = found (max_elt_opt s)
    let choose = min_elt
    let choose_opt = min_elt_opt
    let split x s = let below, present, above = split x s in (below, Option.is_some present, above)
    let find_opt x s = if mem x s then Some (representative x s) else None
    let find x s = found (find_opt x s)
    let to_seq s = List.to_seq (elements s)
    let to_rev_seq s = List.to_seq (List.rev (elements s))
    let to_seq_from x s = List.to_seq (List.map fst (bindings_from x s))
    let to_list = elements
    let add_seq items s = Seq.fold_left (fun s x -> add x s) s items
    let of_seq items = add_seq items empty
    let filter_map f s = if standard then of_list (List.filter_map f (elements s)) else map_in_turn f s
    let find_first_opt p s = Option.map fst (find_first_opt p s)
    let find_last_opt p s = Option.map fst (find_last_opt p s)
    let find_first p s = found (find_first_opt p s)
    let find_last p s = found (find_last_opt p s)
  end
end
