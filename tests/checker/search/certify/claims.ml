(* For each rule of the prover, a claim that holds for all arguments and one that a careless rule would prove.
   [wrong witness] is false, or raises. *)

let hash = Plain.hash

(* ---- Integers ---- *)

module Wrapping = struct
  let right n = n = max_int || n + 1 > n
  let wrong n = n + 1 > n
  let witness = max_int
end

module Negation = struct
  let right n = n = min_int || abs n >= 0
  let wrong n = abs n >= 0
  let witness = min_int
end

module Multiples = struct
  let right n = n < 0 || n > 1000 || 4 * n / 4 = n
  let wrong n = n < 0 || 4 * n / 4 = n
  let witness = 1 lsl 61
end

module Division = struct
  let right n = n < 0 || n / 2 = n asr 1
  let wrong n = n / 2 = n asr 1
  let witness = -1
end

module Remainders = struct
  let right (a, b) = a < 0 || b <= 0 || a mod b >= 0
  let wrong (a, b) = b <= 0 || a mod b >= 0
  let witness = (-1, 2)
end

module Shifts = struct
  let right n = n lsr 1 >= 0
  let wrong n = n lsr 1 = n asr 1
  let witness = -2
end

module Masks = struct
  let right (a, b) = a < 0 || a land b <= a
  let wrong (a, b) = a land b <= a
  let witness = (-1, 1)
end

(* ---- Strings and lists ---- *)

module String_equations = struct
  let right (a, b, c, d) = a ^ b <> c ^ d || String.length a <> String.length c || b = d
  let wrong (a, b, c, d) = a ^ b <> c ^ d || b = d
  let witness = ("x", "", "", "x")
end

module Separators = struct
  let right (a, b, c, d) = string_of_int a ^ ":" ^ b <> string_of_int c ^ ":" ^ d || a = c
  let wrong (a, b, c, d) = string_of_int a ^ "0" ^ b <> string_of_int c ^ "0" ^ d || a = c
  let witness = (1, "0", 10, "")
end

module Commuting_strings = struct
  let right (a, b) = a ^ b <> b || a = ""
  let wrong (a, b) = a ^ b <> b ^ a || a = b || a = "" || b = ""
  let witness = ("x", "xx")
end

module List_equations = struct
  let right ((a : int list), b, c) = a @ b <> a @ c || b = c
  let wrong ((a : int list), b, c) = a @ b <> c @ a || b = c
  let witness = ([ 1 ], [ 2; 1 ], [ 1; 2 ])
end

module Numerals = struct
  let right n = int_of_string (string_of_int n) = n
  let wrong n = string_of_int n <> "" && (string_of_int n).[0] <> '-'
  let witness = -1
end

module Spellings = struct
  let right (a, b) = a <> b || int_of_string_opt a = int_of_string_opt b
  let wrong (a, b) = int_of_string_opt a = None || int_of_string_opt a <> int_of_string_opt b || a = b
  let witness = ("1", "0x1")
end

module Searching = struct
  let right (a, b) = String.index (a ^ ":" ^ b) ':' <= String.length a
  let wrong (a, b) = String.index (a ^ ":" ^ b) ':' = String.length a
  let witness = (":", "")
end

module Slices = struct
  let right s = String.length s < 2 || String.length (String.sub s 1 1) = 1
  let wrong s = String.length s < 1 || String.length (String.sub s 1 1) = 1
  let witness = "x"
end

module Orders = struct
  let right ((a : string), b) = a = b || a < b <> (b < a)
  let wrong (a, b) = a < b = (a ^ "x" < b ^ "x")
  let witness = ("", "a")
end

module Elements = struct
  let right ((a : int list), b, i) = i < 0 || i >= List.length a || List.nth (a @ b) i = List.nth a i
  let wrong ((a : int list), b, i) = i < 0 || i >= List.length b || List.nth (a @ b) i = List.nth b i
  let witness = ([ 1 ], [ 2 ], 0)
end

module Elements_in_range = struct
  let right ((l : int list), i) = i < 0 || i >= List.length l || List.nth l i = List.nth l i
  let wrong ((l : int list), i) = i < 0 || i > List.length l || List.nth l i = List.nth l i
  let witness = ([], 0)
end

(* A function with this many ways to take a string apart is kept as a fact, and not run in place. *)
module Decoders = struct
  let decode s =
    if String.length s < 2 then None
    else
      match s.[0] with
      | 'a' -> Some 1
      | 'c' -> Some 2
      | 'e' -> Some 3
      | 'g' -> if s.[1] = '!' then raise Exit else Some 4
      | 'i' -> Some 5
      | _ -> None

  let right s = decode ("c-" ^ s) = Some 2
  let wrong s = decode s <> Some 6
  let witness = "g!"
end

(* ---- The hash ---- *)

module Collisions = struct
  let right (a, b) = hash a <> hash b || a = b
  let wrong (a, b) = (hash a).[0] <> (hash b).[0] || a = b
  let witness = ("1", "12")
end

module Chains = struct
  let rec chain link s = function [] -> s | () :: l -> link (chain link s l)
  let right (a, b, l) = chain hash a l <> chain hash b l || a = b
  let padded s = hash (if s = "" then "x" else s)
  let wrong (a, b, l) = chain padded a l <> chain padded b l || a = b
  let witness = ("", "x", [ () ])
end

module Constant_digests = struct
  let right s = String.length (hash s) = 32
  let wrong s = (hash s).[0] <> '\xe3'
  let witness = ""
end

(* ---- Recursion ---- *)

module Summaries = struct
  let rec count = function [] -> 0 | _ :: l -> min 200 (1 + count l)
  let right (l : int list) = count l >= 0
  let wrong (l : int list) = count l < 200
  let witness = List.init 200 Fun.id
end

module Late_exceptions = struct
  let rec walk n = function [] -> true | _ :: l -> if n = 300 then raise Exit else walk (n + 1) l
  let right (l : int list) = try walk 0 l with Exit -> true
  let wrong (l : int list) = walk 0 l
  let witness = List.init 301 Fun.id
end

module Unfolding = struct
  let rec last a = function [] -> a | b :: l -> last b l
  let right ((a : int), l) = List.length l > 0 || last a l = a
  let wrong ((a : int), l) = List.length l > 1 || last a l = a
  let witness = (0, [ 1 ])
end

(* The wrong claim follows from itself at a larger number, so an induction that need not descend proves it. *)
module Descent = struct
  let rec copy = function [] -> [] | a :: l -> a :: copy l
  let rec climb n = if n < 0 || n >= 1000 then n < 0 else climb (n + 1)
  let right (l, _) = copy l = (l : int list)
  let wrong (_, n) = n > 100 || climb n
  let witness = (([] : int list), 0)
end

module Descent_by_calls = struct
  let rec lefts = function a :: _ :: rest -> a :: lefts rest | last -> last
  let rec rights = function _ :: b :: rest -> b :: rights rest | last -> last
  let rec by_lefts = function ([] | [ _ ]) as top -> top | level -> by_lefts (lefts level)
  let rec by_rights = function ([] | [ _ ]) as top -> top | level -> by_rights (rights level)
  let right = function [] -> true | (first : int) :: _ as all -> by_lefts all = [ first ]
  let wrong = function [] -> true | (first : int) :: _ as all -> by_rights all = [ first ]
  let witness = [ 1; 2 ]
end

module Depths = struct
  let rec above floor = function [] -> floor | _ :: rest -> 1 + above floor rest
  let rec depth = function [] -> 0 | _ :: rest -> 1 + depth rest
  let right ((_ : int), (items : int list)) = depth items + 1 > 0
  let wrong (floor, (items : int list)) = floor < 0 || floor > 1 lsl 57 || above floor items <= 1 lsl 57
  let witness = (1 lsl 57, [ 0 ])
end

module Doubling = struct
  let rec count = function
    | [] -> 1
    | () :: rest ->
        let half = count rest in
        half + half

  let right levels = count levels >= 0 || count levels = min_int
  let wrong levels = count levels >= 0
  let witness = List.init 62 ignore
end

module Twins = struct
  let rec pairs = function
    | a :: b :: rest -> hash (hash a ^ b) :: pairs rest
    | [ last ] -> [ hash (hash last ^ last) ]
    | [] -> []

  let rec top = function ([] | [ _ ]) as level -> level | level -> top (pairs level)
  let right (a, b) = List.length a <> List.length b || top a <> top b || a = b
  let wrong (a, b) = List.length a < 2 || List.length b < 2 || top a <> top b || a = b
  let witness = ([ "a"; "b"; "c" ], [ "a"; "b"; "c"; "c" ])
end

module Base_cases = struct
  let rec size = function [] -> 0 | _ :: l -> 1 + size l
  let rec padded = function [] -> 1 | _ :: l -> 1 + padded l
  let right (l : int list) = size l = List.length l
  let wrong (l : int list) = padded l = List.length l
  let witness = []
end

(* An induction numbers the variables anew, which may turn [a - b] into [b - a]. The two still agree. *)
module Restated_facts = struct
  let rec avoids a b = function [] -> true | (x : int) :: l -> (x = b || x <> a) && avoids a b l
  let right (a, b, l) = a <> b || avoids b a l
  let wrong (a, b, l) = a = b || avoids b a l
  let witness = (0, 1, [ 1 ])
end

module Frames = struct
  let rec gather acc = function [] -> acc | (a : int) :: l -> gather (a :: acc) l
  let rec restart acc = function [] -> acc | a :: l -> restart (if a = 12345 then [] else a :: acc) l
  let right (acc, l) = gather acc l = gather [] l @ acc
  let wrong (acc, l) = restart acc l = restart [] l @ acc
  let witness = ([ 0 ], [ 12345 ])
end

module Frames_that_leave = struct
  let rec gather acc = function [] -> acc | s :: l -> gather (acc ^ s) l
  let rec bounded acc = function s :: l when String.length acc < 999 -> bounded (acc ^ s) l | _ -> acc
  let right (acc, l) = gather acc l = acc ^ gather "" l
  let wrong (acc, l) = bounded acc l = acc ^ bounded "" l
  let witness = (String.make 999 'x', [ "y" ])
end

(* A loop with a higher limit takes the same first steps, unless they look at the limit. *)
module Higher_limits = struct
  let rec write = function [] -> [] | (a : int) :: l -> write l @ [ a ]
  let rec read i n acc = function a :: l when i < n -> read (i + 1) n (a :: acc) l | _ -> acc
  let rec skip i n acc = function a :: l when i < n -> skip (i + 1) n (if n - i = 300 then acc else a :: acc) l | _ -> acc
  let right l = read 0 (List.length l) [] (write l) = l
  let wrong l = skip 0 (List.length l) [] (write l) = l
  let witness = List.init 300 Fun.id
end

module Loops_from_the_back = struct
  let right ((a : int), l) = List.rev (l @ [ a ]) = a :: List.rev l
  let wrong ((a : int), l) = List.rev (l @ [ a ]) = List.rev l @ [ a ]
  let witness = (0, [ 1 ])
end

module Loop_counters = struct
  let rec number i acc = function [] -> (i, acc) | (_ : int) :: l -> number (i + 1) (i :: acc) l
  let right (i, l) = List.length (snd (number i [] l)) = List.length l
  let wrong (i, l) = fst (number i [] l) >= i
  let witness = (max_int, [ 0 ])
end

module For_loops = struct
  let reaches first last wanted =
    let seen = ref false in
    for i = first to last do if i = wanted then seen := true done;
    !seen

  let right n = not (reaches n n (n + 1))
  let wrong n = not (reaches n max_int max_int)
  let witness = max_int
end

(* ---- Laws that are guessed, and used once they are proved ---- *)

module Accumulators = struct
  let rec onto acc = function [] -> acc | (a : int) :: l -> a :: onto acc l
  let rec until acc = function [] -> acc | a :: l -> if a = 12345 then [] else a :: until acc l
  let right (a, l) = onto [ a ] l = onto [] l @ [ a ]
  let wrong (a, l) = until [ a ] l = until [] l @ [ a ]
  let witness = (0, [ 12345 ])
end

module Joined_lists = struct
  let rec twice = function [] -> [] | (a : int) :: l -> a :: a :: twice l
  let rec write = function [] -> "." | (_ : int) :: l -> "x" ^ write l
  let rec stop = function [] -> "." | a :: l -> if a = 12345 then "." else "x" ^ stop l
  let right (a, l) = String.length (write (twice l @ [ a ])) = String.length (write (twice l)) + 1
  let wrong (a, l) = String.length (stop (twice l @ [ a ])) = String.length (stop (twice l)) + 1
  let witness = (0, [ 12345 ])
end

(* ---- Cells ---- *)

module Cells_in_loops = struct
  let right (l : int list) =
    let seen = ref 0 and other = ref 0 in
    List.iter (fun a -> seen := a + !other) l;
    !other = 0

  let wrong (l : int list) =
    let seen = ref 0 in
    List.iter (fun a -> if a = 77 then seen := a) l;
    !seen = 0

  let witness = [ 77 ]
end

module Aliases = struct
  let rec fill a b = function [] -> !b | (n : int) :: l -> a := n; fill a b l
  let right l = fill (ref 0) (ref 0) l = 0
  let wrong l = let cell = ref 0 in fill cell cell l = 0
  let witness = [ 1 ]
end

module Undone_writes = struct
  let rec peek set read n =
    if n > 0 then peek set read (n - 1)
    else let old = !set in set := 5; let seen = !read in set := old; seen

  let right (_, n) = peek (ref 0) (ref 0) n = 0
  let wrong (same, n) = let cell = ref 0 and other = ref 0 in peek cell (if same then cell else other) n = 0
  let witness = (true, 0)
end

module Undone_writes_to_results = struct
  let rec same cell n = if n <= 0 then cell else same cell (n - 1)
  let right n = Undone_writes.right ((), n)
  let wrong n = let cell = ref 0 in Undone_writes.peek cell (same cell n) n = 0
  let witness = 0
end

module Writes_before_raising = struct
  let run cell l = try List.iter (fun a -> if a = 0 then (cell := 1; raise Exit)) l with Exit -> ()
  let right l = let cell = ref 0 in run cell l; !cell <= 1
  let wrong l = let cell = ref 0 in run cell l; !cell = 0
  let witness = [ 0 ]
end

(* Whether a function can write is judged by what is known of it, which grows as a recursion is unfolded. *)
module Functions_that_may_write = struct
  module Keys = Set.Make (Int)

  let rec ask p = function [] -> Keys.exists p (Keys.singleton 0) | (_ : int) :: l -> ask p l

  let rec passes cell tests = function
    | [] -> Keys.exists (fun key -> match tests with [] -> false | test :: _ -> test key) (Keys.singleton 0)
    | (_ : int) :: l -> passes cell ((fun _ -> cell := 1; true) :: tests) l && true

  let rec is_empty = function [] -> true | _ :: l -> is_empty l && false
  let right l = ask (fun key -> key = 0) l
  let wrong l = (not (is_empty l)) || passes (ref 0) [] l
  let witness = []
end

module Halving = struct
  let rec halve steps n seen = if steps <= 0 then (n, seen) else halve (steps - 1) (n / 2) (n :: seen)
  let right (steps, n) = steps < 0 || steps > 62 || n < 0 || fst (halve steps n []) = n lsr steps
  let wrong (steps, n) = steps < 0 || steps > 62 || fst (halve steps n []) = n lsr steps
  let witness = (1, -2)
end

(* Halving is a shift by the number of steps only if the counter moves by one at each. *)
module Uneven_counters = struct
  let rec halve by steps n seen = if steps <= 0 then (n, seen) else halve by (steps - by steps) (n / 2) (n :: seen)
  let shifts by (steps, n) = steps < 0 || steps > 62 || n < 0 || fst (halve by steps n []) = n lsr steps
  let right = shifts (fun _ -> 1)
  let wrong = shifts (fun steps -> if steps = 40 then 2 else 1)
  let witness = (40, max_int)
end

(* A counter ends at most one past its limit only if no step jumps further. *)
module Slack = struct
  let rec count by i last seen = if i > last then (i, seen) else count by (i + by i) last (i :: seen)
  let stops by last = last < 0 || last > 1000 || fst (count by 0 last []) = last + 1
  let right = stops (fun _ -> 1)
  let wrong = stops (fun i -> if i = 700 then 2 else 1)
  let witness = 700
end

module Last_iterations = struct
  let visit last =
    let seen = ref [] and next = ref 0 in
    for i = 0 to last do
      seen := i :: !seen;
      next := i + 1
    done;
    !next

  let right last = last < 0 || last > 1000 || visit last = last + 1
  let wrong last = last > 1000 || visit last = last + 1
  let witness = -2
end

module Named_comparisons = struct
  let right ((a : string), b, (n : int)) =
    let same = a = b in
    let zero = n = 0 in
    (same || a <> b) && (zero || n <> 0) && ((not same) || b = a)

  let wrong ((a : string), b, (n : int)) =
    let same = a = b in
    let zero = n = 0 in
    same = zero || n <> 0

  let witness = ("a", "b", 0)
end

(* ---- Branches that meet again ---- *)

let xs = String.make 24 'x'

(* With no joins, these are millions of paths. *)
let each_byte check =
  let four i = check i; check (i + 1); check (i + 2); check (i + 3) in
  four 0; four 4; four 8; four 12; four 16; four 20

module Joined_flags = struct
  let agrees last s =
    String.length s <> 24
    ||
    let ok = ref true in
    each_byte (fun i -> if s.[i] <> 'x' then ok := i = last);
    !ok = (s = xs)

  let right = agrees 24
  let wrong = agrees 23
  let witness = String.make 23 'x' ^ "y"
end

module Joined_conjunctions = struct
  let agrees next s =
    String.length s <> 24
    ||
    let ok = ref true in
    each_byte (fun i -> ok := s.[i] = 'x' && next i !ok);
    !ok = (s = xs)

  let right = agrees (fun _ ok -> ok)
  let wrong = agrees (fun i ok -> ok || i = 9)
  let witness = "y" ^ String.make 23 'x'
end

module Joined_counts = struct
  let agrees last s =
    String.length s <> 24
    ||
    let bad = ref 0 in
    each_byte (fun i -> let step = if i = 23 then last else 1 in bad := if s.[i] = 'x' then !bad else !bad + step);
    (!bad = 0) = (s = xs)

  let right = agrees 1
  let wrong = agrees (-1)
  let witness = String.make 22 'x' ^ "yy"
end

module Joined_orders = struct
  let stays_below limit s =
    String.length s <> 24
    ||
    let ok = ref true in
    each_byte (fun i -> if s.[i] > 'x' then ok := false);
    (not !ok) || s.[17] < limit

  let right = stays_below 'y'
  let wrong = stays_below 'x'
  let witness = xs
end

module Joined_cells = struct
  let tally s =
    let hits = ref 0 and misses = ref 0 in
    each_byte (fun i -> if s.[i] = 'x' then incr hits else incr misses);
    (!hits, !misses)

  let right s = String.length s <> 24 || let hits, misses = tally s in hits + misses = 24
  let wrong s = String.length s <> 24 || let hits, misses = tally s in hits <> 7 || misses <> 17
  let witness = String.make 7 'x' ^ String.make 17 'y'
end

(* A run forks a few times before it joins. *)
let after_forks (a, b, c) =
  let seen = ref 0 in
  if a = 0 then incr seen;
  if b = 0 then incr seen;
  if c = 0 then incr seen;
  ignore !seen

module Joins_that_wrap = struct
  let bump (bits, n, s) = after_forks bits; let m = if s = "x" then n + 1 else n in m
  let right ((_, n, _) as given) = n = max_int || bump given >= n
  let wrong ((_, n, _) as given) = bump given >= n
  let witness = ((0, 0, 0), max_int, "x")
end

module Joins_of_unknowns = struct
  let pick (bits, n, s) = after_forks bits; let a = n land 7 and b = n land 56 in let m = if s = "x" then a else b in m
  let right ((_, n, s) as given) = pick given = n land (if s = "x" then 7 else 56)
  let wrong ((_, n, _) as given) = pick given = n land 7 || pick given = 0
  let witness = ((0, 0, 0), 8, "y")
end

module Arms_that_raise = struct
  let check (bits, n, s) = after_forks bits; let m = if s = "x" then 100 / n else 0 in m <= 100
  let right ((_, n, _) as given) = n <= 0 || check given
  let wrong ((_, n, _) as given) = n < 0 || check given
  let witness = ((0, 0, 0), 0, "x")
end

module Arms_with_strings = struct
  let last (bits, _, s) = after_forks bits; let seen = ref "" in if s <> "x" then seen := s; !seen
  let right given = last given <> "x"
  let wrong ((_, (_ : int), s) as given) = last given = s
  let witness = ((0, 0, 0), 0, "x")
end

(* ---- The library ---- *)

module Boxed_integers = struct
  let right n = Int32.of_int n = Int32.of_int n
  let wrong n = Int32.of_int n == Int32.of_int n
  let witness = 1
end

module Arrays_as_pairs = struct
  let right n = [| n; n |].(0) = n
  let wrong (n : int) = fst (Obj.magic [| n; n |]) = 2
  let witness = 1
end

module Records_as_arrays = struct
  type sized = { size : int; mutable items : int list }

  let right n = { size = n; items = [ n ] }.size = n
  let wrong (n : int) = Array.length (Obj.magic { size = 1; items = [ n ] } : int array) = 1
  let witness = 1
end

module Models_in_summaries = struct
  let rec make later = function [] -> 1l | () :: l -> ignore (make later l); later
  let right l = Int32.to_int (make 1l l) = 1
  let wrong l = Int32.to_int (make (Obj.magic (Some 1)) l) = 1
  let witness = [ () ]
end

module Models_as_strings = struct
  let right s = Bytes.to_string (Bytes.of_string s) = s
  let wrong s = Obj.magic (Bytes.of_string s) <> (s : string)
  let witness = "a"
end

module Models_as_constants = struct
  let is_a = function `A -> true | _ -> false
  let right (_ : int) = not (is_a (Lazy.force (Lazy.from_val `B)))
  let wrong (_ : int) = not (is_a (Obj.magic (Lazy.from_val `A)))
  let witness = 0
end

module Shared_suspensions = struct
  let right (n : int) = Queue.create () != (Queue.create () : int Queue.t) && ref n != ref n
  let wrong (n : int) = Lazy.from_val n != Lazy.from_val n
  let witness = 0
end

module Shared_bytes = struct
  let right s = let b = Bytes.unsafe_of_string s in b == b
  let wrong s = Bytes.unsafe_of_string s != Bytes.unsafe_of_string s
  let witness = "a"
end

module Empty_arrays = struct
  let right (n : int) = Array.make 1 n != Array.make 1 n
  let wrong (n : int) = Array.make 0 n != Array.make 0 n
  let witness = 0
end

module Empty_maps = struct
  module Keys = Set.Make (Int)

  let right (_ : int) = Keys.is_empty Keys.empty
  let wrong (_ : int) = Obj.magic Keys.empty != 0
  let witness = 0
end

module Huge_arrays = struct
  let right n = n <> 2 || Array.length (Array.init n Fun.id) = 2
  let wrong n = n < 0 || (ignore (Array.init n Fun.id); true)
  let witness = max_int
end

module Ties_between_cells = struct
  let right (n : int) = List.sort_uniq compare [ n; n ] = [ n ]
  let wrong (n : int) = let a = ref n and b = ref n in List.hd (List.sort_uniq compare [ a; b ]) == b
  let witness = 0
end

module Ties_in_arrays = struct
  let first cmp x y = let a = [| x; y |] in Array.sort cmp a; a.(0)
  let right (_ : int) = first compare 0 0 = 0
  let wrong (_ : int) = let a = ref 0 in first compare a (ref 0) == a
  let witness = 0
end

module Ties_under_an_order = struct
  let first x y = Ties_in_arrays.first (fun _ _ -> 0) x y
  let right (_ : int) = first 0 0 = 0
  let wrong (_ : int) = let a = ref 0 in first a (ref 0) == a
  let witness = 0
end

module Equivalent_keys = struct
  module Tens = Map.Make (struct type t = int let compare a b = compare (a / 10) (b / 10) end)

  let key_after value = fst (Tens.choose (Tens.add 2 value (Tens.singleton 1 false)))
  let right (_ : int) = key_after true = 2
  let wrong (_ : int) = key_after false = 2
  let witness = 0
end

module Items_that_write = struct
  let runs_old_item ~replace =
    let old = ref false in
    let a = [| ignore; (fun () -> old := true) |] in
    if replace then a.(0) <- (fun () -> a.(1) <- ignore);
    Array.iter (fun item -> item ()) a;
    !old

  let right (_ : int) = runs_old_item ~replace:false
  let wrong (_ : int) = runs_old_item ~replace:true
  let witness = 0
end

module Accumulators_that_write = struct
  let total write =
    let a = [| 1; 1 |] in
    fst (Array.fold_left (fun (sum, poke) x -> poke (); (sum + x, poke)) (0, fun () -> a.(1) <- write) a)

  let right (_ : int) = total 1 = 2
  let wrong (_ : int) = total 5 = 2
  let witness = 0
end

module Jobs_that_queue = struct
  let is_run_last more =
    let jobs = Queue.create () and last = ref false in
    Queue.add (fun () -> if more then Queue.add (fun () -> last := false) jobs) jobs;
    Queue.add (fun () -> last := true) jobs;
    Queue.iter (fun job -> job ()) jobs;
    !last

  let right (_ : int) = is_run_last false
  let wrong (_ : int) = is_run_last true
  let witness = 0
end

(* ---- The language ---- *)

module Sized_patterns = struct
  let right (_ : int) = match (Int32.of_int 1, Int64.of_int 2) with 1l, 2L -> true | _ -> false
  let wrong n = match Int32.of_int n with 1l -> false | _ -> true
  let witness = 1
end

module Guards_that_write = struct
  let right n = match ref n with { contents = 1 } when n > 1 -> false | { contents } -> contents = n

  let wrong (_ : int) =
    let cell = ref 1 in
    match cell with { contents = 1 } when cell := 2; false -> true | { contents = 1 } -> false | _ -> true

  let witness = 0
end

module Waiting_options = struct
  let sum ?(extra = 0) ~a ~b () = extra + a + b
  let right n = let later = sum ~extra:n ~b:0 in later ~a:0 () = n
  let wrong (_ : int) = let cell = ref 0 in let (_ : a:int -> _) = sum ~extra:(incr cell; 1) ~b:0 in !cell = 1
  let witness = 0
end

module Annotated_conjunctions = struct
  let right (_ : int) = let cell = ref 0 and both = ( && ) in both false (incr cell; true) || !cell = 1
  let wrong (_ : int) = let cell = ref 0 in (( && ) : bool -> bool -> bool) false (incr cell; true) || !cell = 1
  let witness = 0
end

module Patterns_that_read = struct
  let right n = let cell = ref n in match ((let { contents } = cell in contents), n) with a, b -> a = b

  let wrong (_ : int) =
    let cell = ref 0 and other = ref 0 in
    match ((let { contents } = cell in contents), incr cell, incr other) with seen, _, _ -> seen = 1

  let witness = 0
end

(* ---- Values that no memory holds ---- *)

let rec copies n = if n <= 0 then [] else () :: copies (n - 1)

module Huge_operands = struct
  let has_successor n =
    try Bool.to_int (List.length (copies n) >= n || raise Not_found) + raise Exit = 0 with Exit -> n < max_int

  let right n = n = max_int || has_successor n
  let wrong = has_successor
  let witness = max_int
end

module Huge_hypotheses = struct
  let rec stays_small i = i <= 1 lsl 60 && (i <= 0 || stays_small (2 * i))
  let right n = List.length (copies n) >= n
  let wrong n = n <= 0 || List.length (copies n) < n || stays_small n
  let witness = 1
end

module Huge_hypotheses_that_double = struct
  let rec big k = if k <= 0 then "x" else let half = big (k - 1) in half ^ half
  let rec stays k i = i <= 0 || k < 0 || (i <= 1 lsl 60 && (k > 1000 || stays (k + 1) (2 * i)))
  let right (k, _) = String.length (big k) > 0
  let wrong (k, i) = let small = stays k i in k < 0 || i < 1 || String.length (big k) < i || small
  let witness = (0, 1)
end

(* Each of these has a true [lemma], from which a made-up call would show that [wrong]'s argument is small. *)

module Huge_laws = struct
  let rec onto n l acc =
    if acc = "" then ignore (copies n);
    match l with [] -> acc | x :: r -> let rest = onto n r ("b" ^ acc) in x ^ rest

  let lemma n = n < 0 || List.length (copies n) = n
  let wrong (n, l) = let text = onto n l "a" in n < max_int || String.length text < 3
  let witness = (max_int, [ "x"; "y" ])
end

let low = (1 lsl 56) + 1000
let high = (1 lsl 56) + 100_000

module Huge_ends_of_loops = struct
  let rec has_even_width n = n <= 0 || not (has_even_width (n / 2))
  let rec walk k n = if k > 0 then walk (k - 1) n else String.make n 'a' ^ String.make n 'a'
  let lemma n = n < 0 || n > high || (ignore (has_even_width n); String.length (walk n n) = 2 * n)
  let wrong n = let even = has_even_width n in n < low || n > high || (even && n < 0)
  let witness = low
end
