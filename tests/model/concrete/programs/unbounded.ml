(* The package zarith. *)

open Check

let numbers =
  List.map Z.of_int [ min_int; -7; -2; -1; 0; 1; 6; 1 lsl 31; max_int ]
  @ List.map Z.of_string [ "4611686018427387904"; "-9223372036854775808"; "9223372036854775808"; "-0x1234567890abcdef0123" ]

let counts = [ -1; 0; 1; 5; 64; 70 ]
let shown f = valid (fun () -> Z.to_string (f ()))
let binary fs = each3 fs numbers numbers (fun f a b -> Z.to_string (f a b))

let cases =
  let open Z in
  [
    each2 [ succ; pred; neg; abs; lognot; ( ~- ); ( ~+ ); ( ~! ); (fun a -> of_bits (to_bits a)) ] numbers (fun f a -> to_string (f a));
    each2 [ to_int; sign; numbits; popcount; trailing_zeros; log2; log2up ] numbers (fun f a -> valid (fun () -> f a));
    each numbers (fun a -> (List.map (fun f -> f a) [ fits_int; fits_int32; fits_int64; is_odd; is_even ], to_bits a));
    each numbers (fun a -> to_string (of_int32 (to_int32 a)));
    each numbers (fun a -> to_string (of_int64 (to_int64 a)));
    binary [ ( + ); ( - ); ( * ); min; max; gcd ];
    binary [ ( / ); ( mod ); ( /< ); ( /> ); ediv; erem ];
    binary [ (fun a b -> let q, r = div_rem a b in q - r); (fun a b -> let q, r = ediv_rem a b in q - r) ];
    binary [ ( land ) ];
    binary [ ( lor ) ];
    binary [ ( lxor ) ];
    each2 numbers numbers (fun a b -> (compare a b, Compare.[ a = b; a <> b; a < b; a <= b; a > b; a >= b ]));
    each3 [ ( lsl ); ( asr ); (fun a n -> extract a n 9); (fun a n -> extract a 2 n) ] numbers counts (fun f a n -> shown (fun () -> f a n));
    each2 numbers counts (fun a n -> valid (fun () -> testbit a n));
    each2 numbers [ -1; 0; 3 ] (fun a n -> shown (fun () -> a ** n));
    each (words [ "-"; "+"; "0"; "x"; "_"; "F" ] 3 @ [ "0b12"; "0o17"; "-0X1_f"; "1 " ]) (fun s -> shown (fun () -> of_string s));
    each2 [ -1; 0; 1; 2; 16; 17 ] [ "10"; "0x10"; "-f" ] (fun base s -> shown (fun () -> of_string_base base s));
    each strings (fun s -> to_string (of_bits s + ~$1 + zero + one + minus_one));
  ]
