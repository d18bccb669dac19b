(* [main] has the result of each derived comparison on each pair of samples, and the calls that it makes. *)
let log = Buffer.create 16

module Noisy = struct
  type t = int

  let equal a b = Buffer.add_string log (string_of_int a); a mod 2 = b mod 2
  let compare a b = Buffer.add_string log (string_of_int a); 3 * (b - a)
end

let table equal compare samples =
  let entry a b =
    Buffer.add_string log (string_of_bool (equal a b));
    Buffer.add_string log (string_of_int (compare a b) ^ ";")
  in
  List.iter (fun a -> List.iter (entry a) samples) samples

type t = Pair of Noisy.t * Noisy.t | Zero | Named of { z : Noisy.t; a : string } | One of (char * bool) | Last
[@@deriving eq, ord]

let () =
  table equal compare
    [ Pair (1, 2); Pair (3, 2); Pair (1, 3); Zero; Named { z = 1; a = "b" }; Named { z = 1; a = "aa" };
      Named { z = 2; a = "a" }; One ('a', true); One ('z', false); One ('a', false); Last ]

type 'a tree = Tip | Fork of 'a forest

and 'a forest = { mutable label : 'a [@opaque]; trees : 'a tree list } [@@deriving eq, ord, show]

let () =
  let fork label trees = Fork { label; trees } in
  table (equal_tree Noisy.equal) (compare_tree Noisy.compare)
    [ Tip; fork 1 []; fork 1 [ Tip ]; fork 3 [ fork 2 []; Tip ]; fork 1 [ fork 1 [] ] ]

module Sealed : sig
  type t [@@deriving eq, ord]

  val samples : t list
end = struct
  (* Derived code sees none of these. *)
  let ( = ) _ _ = true
  let ( && ) = ( || )
  module List = struct end
  module Stdlib = struct end

  type t = [ `Z of Noisy.t array | `A | `M of (int32, int64) result option | `B of bytes ref * unit list ]
  [@@deriving eq, ord]

  let samples =
    [ `Z [| 1; 2 |]; `Z [| 1; 3 |]; `Z [| 5 |]; `Z [||]; `A; `M None; `M (Some (Ok 1l)); `M (Some (Ok (-1l)));
      `M (Some (Error 1L)); `B (ref (Bytes.of_string "a"), []); `B (ref (Bytes.of_string "a"), [ () ]) ]
end

type sealed = Sealed.t [@@deriving eq, ord]

let () = table equal_sealed compare_sealed Sealed.samples
let main = Buffer.contents log
