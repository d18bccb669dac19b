(* Like claims.ml, but the wrong claim has no one result: it may run for ever, or OCaml leaves it open. *)

(* ---- Termination, by each measure ---- *)

module Structure = struct
  let rec right = function [] -> true | (_ : int) :: l -> right l
  let rec wrong = function [] -> true | a :: l -> wrong (if a = 99 then a :: l else l)
end

module Bytes_left = struct
  let rec skip count s = String.length s < 8 || skip count (String.sub s (count s) (String.length s - count s))
  let right = skip (fun s -> 1 + (Char.code s.[0] land 3))
  let wrong = skip (fun s -> Char.code s.[0] land 3)
end

module Falling = struct
  let rec right n = n <= 0 || right (n - 2)
  let rec wrong n = n = 0 || wrong (n - 2)
end

module Rising = struct
  let rec upto i n = i >= n || upto (i + 1) n
  let rec beyond i n = i > n || beyond (i + 1) n
  let right n = upto 0 n
  let wrong n = beyond 0 n
end

module Chasing = struct
  let visit limit l =
    let queue = ref l and i = ref 0 in
    while !i < List.length !queue && limit !i do queue := !queue @ [ 0 ]; incr i done;
    true

  let right l = visit (fun i -> i < List.length l) l
  let wrong l = visit (fun _ -> true) l
end

module Chasing_a_count = struct
  let rec count = function [] -> 0 | _ :: rest -> 1 + count rest
  let rec scan i l = i >= count l || scan (i + 1) l
  let rec chase i l = i >= count l || chase (i + 1) (0 :: l)
  let right l = scan 0 l
  let wrong l = chase 0 l
end

module Chasing_a_stored_length = struct
  let visit renew l =
    let queue = ref l and size = ref (List.length l) and i = ref 0 in
    while !i < !size do queue := !queue @ [ 0 ]; size := renew !size !queue; incr i done;
    true

  let right l = visit (fun size _ -> size) l
  let wrong l = visit (fun _ queue -> List.length queue) l
end

module Chasing_by_turns = struct
  let rec look i l = i >= List.length l || grow (i + 1) l
  and grow i l = look i (List.rev (0 :: l))

  let rec right = function [] -> true | _ :: l -> left l
  and left l = right l

  let wrong l = look 0 l
end

module Chasing_a_multiple = struct
  let rec scan i l seen = i >= 32 * List.length l || scan (i + 32) l (i :: seen)
  let rec chase i l = i >= 32 * List.length l || chase (i + 32) (0 :: l)
  let right l = scan 0 l []
  let wrong l = chase 0 l
end

module Chasing_a_fraction = struct
  let rec scan i s seen = i >= String.length s / 1_000_000 || scan (i + 1) s (i :: seen)
  let rec chase i s = i >= String.length s / 1_000_000 || chase (i + 1) (s ^ String.make 1_000_000 'x')
  let right s = scan 0 s []
  let wrong s = chase 0 s
end

module Chasing_a_sum = struct
  let rec go step i a b l = i >= a + b || go step (i + 1) (a + step) b (0 :: l)
  let right (a, b) = go 0 0 a b []
  let wrong (a, b) = go 1 0 a b []
end

module Chasing_a_stored_length_by_turns = struct
  let rec look step i size l = i >= size || grow step (i + 1) size l
  and grow step i size l = look step i (size + step) (0 :: l)

  let right l = look 0 0 (List.length l) l
  let wrong l = look 1 0 (List.length l) l
end

module Chasing_an_option = struct
  let rec scan i size l = match size with None -> true | Some n -> i >= n || scan (i + 1) size (0 :: l)

  let rec chase i size l =
    match size with
    | None -> chase i (Some (List.length l)) l
    | Some n -> i >= n || chase (i + 1) (Some (List.length l + 1)) (0 :: l)

  let right l = scan 0 (List.nth_opt l 0) l
  let wrong l = chase 0 None l
end

module Chasing_an_element = struct
  let rec scan i sizes l = match sizes with [] -> true | n :: _ -> i >= n || scan (i + 1) sizes (0 :: l)

  let rec chase i sizes l =
    match sizes with [] -> true | n :: rest -> i >= n || chase (i + 1) ((List.length l + 1) :: rest) (0 :: l)

  let right l = scan 0 l l
  let wrong l = chase 0 l l
end

module Chasing_a_variant = struct
  type size = Exact of int | At_least of int

  let rec go step i (Exact n | At_least n) l =
    i >= n || go step (i + 1) (if i land 1 = 0 then Exact (n + step) else At_least (n + step)) (0 :: l)

  let right l = go 0 0 (Exact (List.length l)) l
  let wrong l = go 1 0 (Exact 1) l
end

module Chasing_from_above = struct
  let rec scan i l seen = max_int - i >= List.length l || scan (i - 1) l (i :: seen)
  let rec chase i l = max_int - i >= List.length l || chase (i - 1) (0 :: l)
  let right l = scan max_int l []
  let wrong l = chase max_int l
end

module Chasing_from_the_bound = struct
  let rec scan i s seen = i + String.length s <= 1 lsl 57 || scan (i - 1) s (i :: seen)
  let rec chase i s = i + String.length s <= 1 lsl 57 || chase (i - 1) (s ^ "x")
  let right s = scan (1 lsl 57) s []
  let wrong s = chase (1 lsl 57) s
end

(* To read a byte, or to test for equality, puts the counter in terms of its limit. *)
module Chasing_a_buffer = struct
  let rec scan i s seen = i >= String.length s || scan (i + 1) s (s.[i] :: seen)
  let rec chase i s = i >= String.length s || chase (i + 1) (if s.[i] = '$' then s ^ "$" else s)
  let right s = scan 0 s []
  let wrong s = chase 0 s
end

(* No data is passed on: each step builds its limit anew. *)
module Chasing_a_result = struct
  let rec spaces n = if n <= 0 then "" else " " ^ spaces (n - 1)
  let rec scan n i = i > String.length (spaces n) || scan n (i + 1)
  let rec chase i = i > String.length (spaces i) || chase (i + 1)
  let right n = scan n 0
  let wrong n = chase n
end

module Chasing_a_counted_result = struct
  let rec size turns n = if turns > 0 then size (turns - 1) n else String.length (Chasing_a_result.spaces n)
  let rec scan n i = i > size n n || scan n (i + 1)
  let rec chase n i = i > size n i || chase n (i + 1)
  let right n = scan n 0
  let wrong n = chase n 0
end

module Chasing_a_stored_result = struct
  include Chasing_a_result

  let rec chase i size = i > size || chase (i + 1) (String.length (spaces (size + 1)))
  let wrong n = chase 0 (String.length (spaces n))
end

module Chasing_a_result_by_turns = struct
  include Chasing_a_result

  let rec chase i n = i > String.length (spaces n) || move (i + 1) n
  and move i n = chase i (n + 1)

  let wrong n = chase n n
end

module Chasing_a_result_from_the_bound = struct
  let spaces = Chasing_a_result.spaces
  let rec scan i = i < 0 || (ignore (spaces i); scan (i - 1))
  let rec chase i = i + String.length (spaces ((1 lsl 57) - i)) < 1 lsl 57 || chase (i - 1)
  let right () = scan (1 lsl 57)
  let wrong () = chase (1 lsl 57)
end

(* One function tests the counter, and another moves it. *)
module Chasing_out_of_sight = struct
  let rec scan i s seen = i > String.length s || next i s seen
  and next i s seen = scan (i + 1) s (i :: seen)

  let rec chase i s = i > String.length s || move i s
  and move i s = chase (i + 1) (s ^ "x")

  let right s = scan 0 s []
  let wrong s = chase 0 s
end

module Chasing_a_result_out_of_sight = struct
  include Chasing_a_result

  let rec chase i = i > String.length (spaces i) || move i
  and move i = chase (i + 1)

  let wrong n = chase n
end

module Chasing_in_step = struct
  let rec scan i size l = i <> size - 1 || scan (i + 1) size (0 :: l)
  let rec chase i size l = i <> size - 1 || chase (i + 1) (List.length l + 1) (0 :: l)
  let right l = scan 0 (List.length l) l
  let wrong l = chase 0 (List.length l) l
end

module Catching_up = struct
  let rec pair_up stride i l = i + 1 >= List.length l || pair_up stride (i + stride) (0 :: l)
  let right l = pair_up 2 0 l
  let wrong l = pair_up 1 0 l
end

module Halving = struct
  let rec right n = n <= 0 || right (n asr 1)
  let rec wrong n = n = 0 || wrong (n asr 1)
end

(* Each call makes some argument smaller, but the wrong ones undo each other. *)
module Two_measures = struct
  let rec right (a, b) = a <= 0 || b <= 0 || if b land 1 = 0 then right (a - 1, a) else right (a, b - 1)
  let rec wrong (a, b) = a <= 0 || b <= 0 || if a > b then wrong (a - 1, a) else wrong (b, b - 1)
end

module Flags = struct
  let rec right (n, found) = found <> None || n <= 0 || if n = 7 then right (n, Some n) else right (n - 1, None)
  let rec wrong (n, found) = n <= 0 || if found = None then wrong (n, Some n) else wrong (n, None)
end

(* These go on with what another recursion has left, so they end only if that is less. *)
module What_is_left = struct
  let rec skip = function 0 :: l -> skip l | l -> l
  let rec pad = function 0 :: l -> pad l | 77 :: l -> 1 :: 77 :: l | l -> l
  let rec right = function [] -> true | _ :: l -> right (skip l)
  let rec wrong = function [] -> true | _ :: l -> wrong (pad l)
end

module Nested_calls = struct
  let rec tree = function 1 :: l -> tree (tree l) | _ :: l -> l | [] -> []
  let rec forest = function 1 :: l -> forest (forest l) | 77 :: l -> 1 :: 77 :: l | _ :: l -> l | [] -> []
  let right l = ignore (tree l); true
  let wrong l = ignore (forest l); true
end

module Powers_below = struct
  let rec below n k = if k < n - k then below n (2 * k) else k
  let rec reaching n k = if k <= n - k then reaching n (2 * k) else k
  let rec right n = n <= 1 || n > 1000 || right (below n 1)
  let rec wrong n = n <= 1 || n > 1000 || wrong (reaching n 1)
end

module Mutual = struct
  let rec right = function [] -> true | (_ : int) :: l -> on l
  and on l = right l

  let rec wrong = function [] -> true | (a : int) :: l -> back a l
  and back a l = wrong (a :: l)
end

module Counting_cells = struct
  let drain step n = let left = ref n in while !left > 0 do left := !left - step !left done; true
  let right = drain (fun _ -> 1)
  let wrong = drain (fun n -> n land 1)
end

module Knots = struct
  let tie next n = let knot = ref (fun _ -> true) in knot := (fun n -> n <> 5 || !knot (next n)); !knot n
  let right = tie succ
  let wrong = tie Fun.id
end

module Built_functions = struct
  let rec right_steps l = match l with [] -> fun () -> true | (_ : int) :: rest -> fun () -> right_steps rest ()
  let rec wrong_steps l = match l with [] -> fun () -> true | (_ : int) :: _ -> fun () -> wrong_steps l ()
  let right l = right_steps l ()
  let wrong l = wrong_steps l ()
end

(* ---- The order of evaluation. Each wrong claim is true in some order. ---- *)

let counter () = let n = ref 0 in fun () -> incr n; !n

module Operands = struct
  let right () = let next = counter () in let a = next () in a - next () = -1
  let wrong () = let next = counter () in next () - next () = 1
end

module Fields = struct
  type pair = { a : int; b : int }

  let right () = let next = counter () in let b = next () in { a = next (); b }.a = 2
  let wrong () = let next = counter () in { a = next (); b = next () }.a = 2
end

module Matched_tuples = struct
  let right () = let next = counter () in match (next (), 2) with a, b -> a < b
  let wrong () = let next = counter () in match (next (), next ()) with a, b -> a < b
end

module Simultaneous_lets = struct
  let right () = let next = counter () in let a = next () and b = 2 in a < b
  let wrong () = let next = counter () in let a = next () and b = next () in a < b
end

module Loop_bounds = struct
  let runs first last = let ran = ref false in for _ = first () to last () do ran := true done; !ran
  let right () = runs (counter ()) (counter ())
  let wrong () = let next = counter () in runs next next
end

module Labelled_arguments = struct
  let less ~a ~b = a < (b : int)
  let right () = less ~b:(counter () () + 1) ~a:(counter () ())
  let wrong () = let next = counter () in less ~a:(next ()) ~b:(next ()) = false
end

module Two_exceptions = struct
  let right () = try raise Exit + raise Exit = 0 with Exit -> true
  let wrong () = try raise Not_found + raise Exit = 0 with Exit -> true
end

module Effects_in_recursion = struct
  let rec bump cell = function [] -> 0 | (_ : int) :: l -> cell := 1; bump cell l
  let right l = let cell = ref 0 in let before = !cell in bump cell l + before = 0
  let wrong l = let cell = ref 0 in bump cell l + !cell = 0
end

module Joined_writes = struct
  let count (a, b, c) =
    let seen = ref 0 in
    if a = 0 then incr seen;
    if b = 0 then incr seen;
    if c = 0 then incr seen;
    seen

  let bump seen d = if d <> 0 then () else incr seen; 0
  let right (a, b, c, d) = let seen = count (a, b, c) in let before = !seen in bump seen d + before = before
  let wrong (a, b, c, d) = let seen = count (a, b, c) in let before = !seen in bump seen d + !seen = before
end

module Top_level_operands = struct
  let in_turn = let next = counter () in let a = next () in a - next ()
  let at_once = let next = counter () in next () - next ()
  let right () = in_turn = -1
  let wrong () = at_once = 1
end

(* ---- Memory ---- *)

module Models_as_lists = struct
  let right () = List.length (Obj.magic (0, 0)) = 1
  let wrong () = List.length (Obj.magic 0L) = 1
end

(* To raise [None] is a misuse, also while the value is not yet known to be [None]. *)
module Raised_casts = struct
  let rec leave turns value = if turns <= 0 then raise (Obj.magic value) else leave (turns - 1) value

  let right (turns, value) = try leave turns (if value = None then Exit else Not_found) with _ -> true

  let wrong (turns, (value : int option)) =
    (try leave turns value with _ -> ());
    match value with None -> ( try leave turns value with _ -> false) | Some _ -> true
end

(* The library treats [compare] apart from other orders, and the choice must not depend on what is known. *)
module Pending_orders = struct
  let rec after delay order = if delay <= 0 then order else after (delay - 1) order
  let rec sorted order = function
    | [] -> List.sort_uniq (order 0) [ 2; 1 ]
    | (delay : int) :: rest -> ignore (sorted order rest); List.sort_uniq (order delay) [ 2; 1 ]

  let right l = sorted (fun _ -> compare) l = [ 1; 2 ]
  let wrong l = sorted (fun delay -> after delay compare) l = [ 1; 2 ]
end

module Unwritten_bytes = struct
  let first size = let b = Bytes.create size in Bytes.set b 0 'x'; b
  let right () = first 1 = first 1
  let wrong () = first 2 = first 2
end

module Partly_written_bytes = struct
  let right () = Unwritten_bytes.first 1 <> Bytes.of_string "y"
  let wrong () = Unwritten_bytes.first 2 <> Bytes.of_string "xy"
end
