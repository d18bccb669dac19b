(* [Int32], [Int64] and [Digest]. *)

open Check

let numerals =
  [ ""; "-"; "+7"; "-0"; "_1"; "1_0_"; "0x"; "0x_1"; "0Xf_F"; "0o78"; "0b101"; "1a"; "--1"; " 1"; "0u12"; "2147483647"; "2147483648";
    "-2147483648"; "-2147483649"; "0xffffffff"; "-0xffffffff"; "0x100000000"; "0u4294967295"; "9223372036854775807"; "9223372036854775808";
    "-9223372036854775808"; "-9223372036854775809"; "0xffffffffffffffff"; "0x10000000000000000"; "0u18446744073709551615" ]

let longs = Int64.[ min_int; -0x1_0000_0001L; -7L; minus_one; zero; one; 3L; 0x8000_0000L; 0xffff_ffffL; 0x4123_4567_89ab_cdefL; max_int ]
let shorts = Int32.[ min_int; -7l; minus_one; zero; one; 3l; 0x1234_5678l; max_int ]
let long n = let b = Buffer.create 8 in Buffer.add_int64_be b n; Buffer.contents b

let cases =
  Int32.[
    each shorts (fun n -> (List.map (fun f -> to_int (f n)) [ succ; pred; neg; abs; lognot ], to_string n, unsigned_to_int n));
    each3 [ add; sub; mul; div; rem; unsigned_div; unsigned_rem; logand; logor; logxor; min; max ] shorts shorts (fun f m n -> to_int (f m n));
    each2 shorts shorts unsigned_compare;
    each3 [ shift_left; shift_right; shift_right_logical ] shorts [ 0; 1; 17; 31 ] (fun f n count -> to_int (f n count));
    each numerals (fun s -> to_int (of_string s));
    each shorts (fun n -> Printf.sprintf "%ld %05li %lu %08lx %lX %-12lo" n n n n n n);
  ]
  @ Int64.[
    each longs (fun n -> (List.map (fun f -> long (f n)) [ succ; pred; neg; abs; lognot ], to_string n, unsigned_to_int n));
    each longs (fun n -> long (of_int32 (to_int32 n)));
    each2 longs longs (fun m n -> List.map (fun f -> long (f m n)) [ add; sub; logand; logor; logxor; min; max ]);
    each3 [ mul; div; rem; unsigned_div; unsigned_rem ] longs longs (fun f m n -> long (f m n));
    each2 longs longs unsigned_compare;
    each3 [ shift_left; shift_right; shift_right_logical ] longs [ 0; 1; 31; 32; 33; 63 ] (fun f n count -> long (f n count));
    each numerals (fun s -> long (of_string s));
    each longs (fun n -> Printf.sprintf "%Ld %05Li %Lu %016Lx %LX %Lo" n n n n n n);
  ]
  @ Digest.[
    each strings (fun s -> (string s, to_hex (bytes (Bytes.of_string s)), compare (string s) (string ""), equal s ""));
    each strings to_hex;
    each2 positions sizes (fun i n -> (valid (fun () -> subbytes (Bytes.of_string "abc") i n), substring "abc" i n));
    each [ ""; String.make 32 'F'; String.make 32 'g'; String.make 33 '0'; String.make 34 '0' ] (fun s -> valid (fun () -> from_hex s));
  ]
