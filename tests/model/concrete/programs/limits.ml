(* Counts that no array or string can have, and casts that a comparison does not mind. *)

open Check

type side = Left | Right

let arrays = [ -1; Sys.max_array_length + 1; 1 lsl 57; 1 lsl 60; max_int ]
let texts = [ -1; Sys.max_string_length + 1; max_int ]
let cast = Obj.magic

let cases =
  [
    case (fun () -> (Sys.max_array_length, Sys.max_string_length));
    each arrays (fun n -> Array.length (Array.make n 0));
    each arrays (fun n -> Array.length (Array.init n noted));
    each arrays (fun n -> Array.length (Array.init n (fun _ -> raise Exit)));
    each (List.tl arrays) (fun n -> Array.length (Array.make_matrix 1 n 0));
    each (List.tl arrays) (fun n -> Array.length (Array.make_matrix 0 n 0));
    each texts (fun n -> String.make n 'a');
    each texts (fun n -> String.init n (fun _ -> noted 'a'));
    each texts (fun n -> Bytes.(length (create n)));
    each texts (fun n -> Bytes.(length (init n (fun _ -> noted 'a'))));
    each [ min_int; -1; 0 ] (fun n -> (Buffer.(length (create n)), Hashtbl.(length (create n))));
    case (fun () -> (Int.equal (cast 'a') 97, (cast Right : int) > 0, (cast 1 : side) = Right, Bool.to_int (cast 2)));
    case (fun () -> let equal a b = a = b in equal (cast (1, "a") : string) (cast (1, "a")));
    case (fun () -> Obj.repr (1, "a") = Obj.repr (1, "a"));
    case (fun () -> List.mem (cast [ 1 ] : int) [ cast [ 1 ] ]);
  ]
