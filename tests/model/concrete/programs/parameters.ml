(* Patterns of parameters, and defaults, where every release gives the same result. *)

open Check

type cell = { mutable n : int; tag : string }
type pair = { left : int; right : int }

let level = ref 0
let next () = incr level; noted !level
let add { n; _ } m = n + m
let tagged { tag; _ } () = tag
let early { n; _ } = fun () -> n
let enclosed { n; _ } = (function () -> n)
let annotated { n; _ } : unit -> int = fun () -> n
let first (Some a) b = a + b
let strict (Some a) = fun b -> a + b
let rec down { n; _ } k = if k = 0 then n else down { n = n + 1; tag = "" } (k - 1)
let stepped ?(step = next ()) a b = step + a + b
let chained ?(a = next ()) ?(b = a + next ()) (c, ()) = function 0 -> a + b | d -> c + d
let typed ?(step = next ()) a : int -> int = function b -> step + a + b
let stopped ?(step = next ()) { left; right } = fun b -> step + left + right + b
let pure ?(pad = String.make 2 '.' ^ "x") (a : string) (b : string) = a ^ pad ^ b
let reading ?(depth = !level + 1) () = fun k -> depth + k
let closing ?(f = fst ((fun x -> x + !level), succ 0)) () = fun k -> f k
let given ?(step = next ()) () = fun k -> step + k

(* [f] takes its arguments one by one, with a note between them, and its last one twice. *)
let slowly f a b = level := 0; let g = f a in note "between"; let x = g b in (x, g b)
let around read = let c = { n = 1; tag = "t" } in let later = read c in c.n <- 2; later ()

let cases =
  [
    case (fun () -> let c = { n = 1; tag = "" } in let x = add c 2 in c.n <- 5; (x, List.map (add c) [ 1; 2 ]));
    case (fun () -> around tagged);
    each [ early; enclosed; annotated ] around;
    case (fun () -> slowly first (Some 1) 2);
    each options (fun o -> try fst (slowly strict o 2) with Match_failure _ -> -1);
    case (fun () -> down { n = 0; tag = "" } 3);
    case (fun () -> slowly (stepped ?step:None) 1 2);
    each [ 0; 1 ] (slowly (chained ?a:None ?b:None) (1, ()));
    case (fun () -> slowly (typed ?step:None) 1 2);
    case (fun () -> slowly (stopped ?step:None) { left = 1; right = 2 } 3);
    case (fun () -> slowly (pure ?pad:None) "a" "b");
    case (fun () -> slowly (reading ?depth:None) () 1);
    case (fun () -> slowly (closing ?f:None) () 1);
    case (fun () -> slowly (given ~step:7) () 1);
    case (fun () -> "one \
                     line\r\n");
  ]
