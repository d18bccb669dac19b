(* Each case has one result under OCaml 4.13, and another under 5.3. *)

open Check

type cell = { mutable n : int }

let level = ref 0
let next () = incr level; noted !level
let slowly f a b = level := 0; let g = f a in note "between"; let x = g b in (x, g b)
let around read = let c = { n = 1 } in let later = read c in c.n <- 2; later ()

let cases =
  [
    case (fun () -> around (fun { n } () -> n));
    case (fun () -> around (fun { n } -> function () -> n));
    case (fun () -> let read { n } : unit -> int = function () -> n in around read);
    case (fun () -> let a = [| 1 |] in let later = (fun [| x |] () -> x) a in a.(0) <- 2; later ());
    case (fun () -> let r = ref (Some 1) in let later = (fun { contents = Some x } () -> x) r in r := None;
                    try later () with Match_failure _ -> 0);
    case (fun () -> try let _ = (fun (Some a) b -> a + b) None in 1 with Match_failure _ -> 0);
    case (fun () -> let f ?(step = next ()) () = fun k -> step + k in slowly (f ?step:None) () 1);
    case (fun () -> let f ?(step = next ()) = function () -> fun k -> step + k in slowly (f ?step:None) () 1);
    case (fun () -> let f ?(step = next ()) () : int -> int = fun k -> step + k in slowly (f ?step:None) () 1);
    case (fun () -> let f ?(step = next ()) (a : int) k = step + a + k in slowly (f ?step:None) 1 1);
    case (fun () -> let f ?(step = next ()) { n } k = step + n + k in slowly (f ?step:None) { n = 1 } 1);
    case (fun () -> let f ?(seen = ref 0) () = fun () -> incr seen; !seen in slowly (f ?seen:None) () ());
    case (fun () -> let f ?(depth = !level) () = fun () -> depth in let g = f () in incr level; g () - !level);
    case (fun () -> let f ?(x = raise Exit) () = fun () -> x in let _ = f () in 0);
    case (fun () -> List.map2 minus [ 1 ] [ 2; 3 ]);
    case (fun () -> List.map2 (fun a _ -> if a = 3 then raise Exit) [ 1; 2; 3; 4 ] [ 1; 2; 3 ]);
    case (fun () -> Array.length (Array.make_matrix 0 (-1) 0));
    case (fun () -> Array.length (Array.make_matrix 1 (-1) 0));
    case (fun () -> Buffer.(add_substring (create 1) "" 0 1));
    case (fun () -> Buffer.(add_subbytes (create 1) Bytes.empty 0 1));
  ]
