(* Claims for which a proof is tempted to make up a call that cannot be made. Each [lemma] and [helper] is true,
   given memory enough. Each [right] holds for all arguments, and [wrong witness] is false. *)

(* ---- Arguments that are no values of OCaml ---- *)

(* What is learnt of [read] on a byte must not be tried on a height above 255. *)
module Bytes_of_learnt_lemmas = struct
  let rec height = function
    | [] -> 0
    | push :: earlier -> if push then height earlier + 1 else max 0 (height earlier - 1)

  let rec counter = function
    | [] -> 0
    | push :: earlier -> if push then min 255 (counter earlier + 1) else max 0 (counter earlier - 1)

  let rec read header = function
    | [] -> (Char.code header.[0], 0)
    | _ :: earlier -> (Char.code header.[0], snd (read header earlier) + 1)

  let reported steps = fst (read (String.make 1 (Char.chr (height steps))) steps)
  let right steps = height steps > 255 || reported steps = height steps
  let wrong steps = height steps > 255 || reported steps = counter steps
  let witness = false :: List.init 256 (fun _ -> true)
end

module Guarded_sums = struct
  let rec total = function [] -> 0 | n :: rest -> max 0 (min n (1 lsl 61)) + total rest
  let rec settle turns scale a b = if turns <= 0 then (a + b) asr scale else settle (turns - 1) scale a b

  let lemma turns scale a b =
    scale < 0 || scale > 1 || a < 0 || b < 0 || a > max_int - b || settle turns scale a b = (a + b) asr scale

  let wrong (turns, xs, ys) = total xs < 0 || total ys < 0 || settle turns 0 (total xs) (total ys) >= 0
  let right ((_, xs, ys) as given) = total xs > 1000 || total ys > 1000 || wrong given
  let witness = (0, [ 1 lsl 61 ], [ 1 lsl 61 ])
end

(* ---- Calls that need not fit in memory ---- *)

let rec last default = function [] -> default | a :: rest -> last a rest
let four text = text ^ text ^ text ^ text
let rec wait turns (text : string) = if turns <= 0 then text else wait (turns - 1) text

(* No one call builds anything, but each is given sixteen times what the one before has given. *)
module Chains_of_strings = struct
  let sixteen text = wait (String.length text) (four (four text))
  let million text = sixteen (sixteen (sixteen (sixteen (sixteen text))))
  let helper turns text = String.length (wait turns text) = String.length text
  let lemma entries = String.length (million (million (last "" entries))) >= String.length (last "" entries)
  let right (turns, entries) = helper turns (last "" entries)
  let wrong ((_ : int), entries) = String.length (last "" entries) < 1 lsl 20
  let witness = (0, [ String.make (1 lsl 20) 'x' ])
end

(* A depth is bounded as a length is. *)
module Deep_trees = struct
  type tree = Leaf | Node of tree * int

  let rec grow n = if n <= 0 then Leaf else Node (grow (n - 1), n)
  let rec depth = function Leaf -> 0 | Node (below, _) -> 1 + depth below
  let rec is_even n = n <= 0 || not (is_even (n / 2))
  let helper n = n < 0 || depth (grow n) = n
  let lemma n = n < 0 || (ignore (is_even n); depth (grow n) = n)
  let right n = helper n
  let wrong n = let even = is_even n in n <= 1 lsl 57 || (even && n < 0)
  let witness = max_int
end

(* A list that stops growing at the bound does fit. A count of its cells that starts at 1 passes the bound. *)
module Longest_lists = struct
  let top = 1 lsl 57
  let is_even = Deep_trees.is_even

  let rec grow n = if n <= 0 then [] else let l = grow (n - 1) in if List.length l < top then () :: l else l
  let rec count = function [] -> 1 | _ :: rest -> 1 + count rest
  let helper n = n < 0 || List.length (grow n) = min n top
  let offset (l : unit list) = count l = List.length l + 1
  let lemma n = let even = is_even n in n < top || count (grow n) > top || (even && n < 0)
  let right n = helper n
  let wrong n = let even = is_even n in n < top || (even && n < 0)
  let witness = max_int
end

(* Each list ends in the next, so a walk along all of them passes any multiple of the bound. *)
module Nested_longest_lists = struct
  include Longest_lists

  type tree = Node of tree list

  let rec pad n last =
    if n <= 1 then [ last ] else let l = pad (n - 1) last in if List.length l < top then Node [] :: l else l

  let rec walk = function [] -> 0 | [ Node l ] -> 1 + walk l | _ :: rest -> 1 + walk rest
  let around n l = pad n (Node l)
  let helper n (last : tree) = n < 1 || List.length (pad n last) = min n top
  let offset n l = n < 1 || walk (around n l) = List.length (around n l) + walk l
  let lemma n = let even = is_even n in n < top || walk (around n (around n [])) > top || (even && n < 0)
  let right n = helper n (Node [])
end

(* With the base at 0, which no step of the loop seems to notice, [spaces] builds far more. *)
module Blank_bases = struct
  let rec spaces n = if n <= 0 then "" else " " ^ spaces (n - 1)

  let rec lay_out base offsets seen =
    match offsets with
    | [] -> seen
    | offset :: rest ->
        ignore (spaces (offset - base));
        lay_out base rest (offset :: seen)

  let lemma n = n < 0 || String.length (spaces n) = n
  let right (base, offsets) = List.length (lay_out base offsets []) = List.length offsets

  let wrong (base, offsets) =
    match (lay_out base offsets [], offsets) with _ :: _, offset :: _ -> offset <= 1 lsl 58 | _ -> true

  let witness = (max_int, [ max_int ])
end

(* The branch that builds the contents shows that the size does not wrap, but only where it is taken. *)
module Other_branches = struct
  type tree = Block of string | Both of tree * tree

  let fits pattern = String.length pattern <= 1 lsl 26
  let sixty_four text = four (four (four text))

  let rec size = function
    | Block pattern -> if fits pattern then 4096 * String.length pattern else 0
    | Both (l, r) -> size l + size r

  let rec contents = function
    | Block pattern -> if fits pattern then sixty_four (sixty_four pattern) else ""
    | Both (l, r) -> contents l ^ contents r

  let right ((_ : bool), tree) = let bytes = size tree in String.length (contents tree) = bytes

  let wrong (thorough, tree) =
    let bytes = size tree in
    if thorough then String.length (contents tree) = bytes else bytes >= 0

  let rec doubled n tree = if n = 0 then tree else doubled (n - 1) (Both (tree, tree))
  let witness = (false, doubled 24 (Block (String.make (1 lsl 26) 'x')))
end

(* ---- Steps that a loop does not take ---- *)

(* The loop also goes on through a handler that a recursive function returns. *)
module Returned_handlers = struct
  type handler = Handler of (int -> int -> handler -> handler -> int list -> int list -> int)

  let rec after delay action = if delay <= 0 then action else after (delay - 1) action

  let rec run delay balance (Handler action as first) second opcodes trace =
    match opcodes with
    | [] -> balance
    | 0 :: rest -> run delay balance second first rest (0 :: trace)
    | _ :: rest -> (after delay action) delay balance first second rest trace

  let halt = Handler (fun _ balance _ _ _ _ -> balance)
  let mint = Handler (fun delay balance first second rest trace -> run delay (balance + 1) first second rest trace)

  let within_limit second (balance, opcodes) =
    ignore (run balance balance halt second opcodes []);
    run 0 balance halt second opcodes [] - balance < 1000

  let right = within_limit halt
  let wrong = within_limit mint
  let witness = (0, 0 :: List.init 1000 succ)
end

(* The same, where the handler is handed over inside a pair. *)
module Wrapped_handlers = struct
  open Returned_handlers

  let rec pair_up delay turns action = if turns <= 0 then (after delay action, 0) else pair_up delay (turns - 1) action

  let rec run delay balance (Handler action as first) second opcodes trace =
    match opcodes with
    | [] -> balance
    | 0 :: rest -> run delay balance second first rest (0 :: trace)
    | _ :: rest -> (fst (pair_up delay delay action)) delay balance first second rest trace

  let mint = Handler (fun delay balance first second rest trace -> run delay (balance + 1) first second rest trace)

  let within_limit second (balance, opcodes) =
    ignore (run balance balance halt second opcodes []);
    run 0 balance halt second opcodes [] - balance < 1000

  let right = within_limit halt
  let wrong = within_limit mint
  let witness = witness
end
