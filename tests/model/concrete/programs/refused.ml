(* Valid OCaml whose result depends on addresses, on the build, or on memory outside a string. It is never compiled. *)

type side = Left | Right
type name = string
type wrapped = Wrapped of int [@@unboxed]
type serial = private int

let pair () = Obj.magic (1, "a")
let text () = Obj.magic (String.make 1 'a')
let number () = Obj.magic 1

module Names = Set.Make (String)
module Numbers = Map.Make (struct type t = int let compare : t -> t -> int = compare end)
module Included = Set.Make (struct type t = string include Stdlib end)
module Sealed : sig val ( = ) : int -> int -> bool val ( <> ) : int -> int -> bool end = Stdlib
module Word : sig type t [@@immediate] end = struct type t = int end
module Again = struct include Stdlib end

let comparisons : (unit -> bool) list =
  [
    (fun () -> String.equal (pair ()) (pair ()));
    (fun () -> String.compare (number ()) "a" = 0);
    (fun () -> Int.equal (text ()) (text ()));
    (fun () -> Int.min (text ()) (text ()) == 0);
    (fun () -> Char.equal (text ()) (text ()));
    (fun () -> Bool.equal (text ()) (text ()));
    (fun () -> Int32.equal (text ()) (text ()));
    (fun () -> (pair () : int64) = pair ());
    (fun () -> (pair () : bytes) = pair ());
    (fun () -> (pair () : float) = pair ());
    (fun () -> (pair () : name) < pair ());
    (fun () -> (text () : side) = text ());
    (fun () -> (text () : [ `A | `B ]) = text ());
    (fun () -> (text () : serial) = text ());
    (fun () -> (text () : Word.t) = text ());
    (fun () -> (text () : wrapped) = text ());
    (fun () -> Sealed.(text () = text ()));
    (fun () -> Sealed.(text () <> text ()));
    (fun () -> Included.(mem (pair ()) (singleton "a")));
    (fun () -> text () <> 1);
    (fun () -> text () > 1);
    (fun () -> pair () <= "a");
    (fun () -> Again.( >= ) (pair ()) "a");
    (fun () -> let same = (pair () : string) = pair () in same);
    (fun () -> List.exists (( = ) "a") [ pair () ]);
    (fun () -> List.exists (( <> ) 1) [ text () ]);
    (fun () -> List.equal String.equal [ pair () ] [ pair () ]);
    (fun () -> List.sort compare [ pair (); "a" ] == []);
    (fun () -> List.sort_uniq Int.compare [ text (); text () ] == []);
    (fun () -> Array.sort String.compare [| pair (); pair () |]; true);
    (fun () -> Names.(mem (pair ()) (singleton "a")));
    (fun () -> Numbers.(is_empty (add (text ()) () (singleton 1 ()))));
    (fun () -> for _ = text () to text () do () done; true);
  ]

(* The operands' type comes from text that has no meaning. *)
let same_letter a b = if false then ignore (Uchar.to_int a); a = b
let note_letter a = if false then ignore (Uchar.to_int a)
let same_noted a b = note_letter a; a = b
let same_first ((a, _) : Uchar.t * int) b = a = b

let doubts : (unit -> bool) list =
  [
    (fun () -> (text () : Uchar.t) = text ());
    (fun () -> (text () : Uchar.t) <> text ());
    (fun () -> List.exists (( = ) (text () : Uchar.t)) [ text () ]);
    (fun () -> (if true then text () else Uchar.min) = text ());
    (fun () -> same_letter (text ()) (text ()));
    (fun () -> same_noted (text ()) (text ()));
    (fun () -> same_first (text (), 0) (text ()));
  ]

let booleans =
  [
    (fun () -> not (Obj.magic 2));
    (fun () -> not (Obj.magic (-1)));
    (fun () -> Obj.magic 2 || false);
    (fun () -> List.fold_left ( || ) (Obj.magic 2) [ false ]);
    (fun () -> List.exists Obj.magic [ 2 ]);
    (fun () -> Array.exists Obj.magic [| 2 |]);
    (fun () -> Array.for_all Obj.magic [| 2 |]);
  ]

let places =
  [
    (fun () -> try assert false with Assert_failure (path, _, _) -> path = "refused.ml");
    (fun () -> try assert false with Assert_failure (_, _, column) -> column > 0);
    (fun () -> try match 0 with 1 -> true with Match_failure ("refused.ml", _, _) -> true);
    (fun () -> try match 0 with 1 -> true with e -> e = Match_failure ("refused.ml", 1, 1));
  ]

(* The package cuts an offset and a count to 32 bits. *)
let counts =
  [
    (fun () -> ignore (Sha256.substring "abc" 0 (3 + (1 lsl 32))));
    (fun () -> ignore (Sha256.substring "abc" (1 lsl 32) 3));
    (fun () -> Sha256.(update_substring (init ()) "abc" 0 (3 - (1 lsl 32))));
  ]
