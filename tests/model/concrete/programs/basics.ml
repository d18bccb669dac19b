(* The values that are open in every file, and the modules of the small types. *)

open Check

type shape = Dot | Line of int | Empty | Box of int * int | Named of { name : string }

let numerals =
  [ ""; "0"; "-0"; "+5"; "007"; "-"; "+"; "--1"; " 1"; "1 "; "1_0"; "_1"; "1_"; "1__"; "0x1f"; "0X1F"; "-0x1f"; "0x";
    "0x_1"; "0xg"; "0o17"; "0o8"; "0b101"; "0b2"; "0u5"; "-0u5"; "0u"; "1e3"; "1\000"; "4611686018427387903";
    "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905"; "0x7fffffffffffffff";
    "0x8000000000000000"; "-0x7fffffffffffffff"; "0u9223372036854775807"; "0u9223372036854775808";
    "99999999999999999999999" ]

let comparisons a b = (a = b, a <> b, a < b, a > b, a <= b, a >= b, compare a b, min a b, max a b)
let shapes = [ Dot; Empty; Line 0; Line (-1); Box (0, 1); Box (1, 0); Named { name = "a" } ]
let variants = [ `A; `left 1; `right 0; `left 0; `Longer_name; `b "x" ]
let results = [ Ok 1; Error 2 ]
let sides = [ Either.Left 1; Either.Right 2 ]
let upto n = Seq.unfold (fun i -> if noted i < n then Some (i, i + 1) else None) 0

let cases =
  [
    each2 ints ints (fun a b -> (a + b, a - b, a * b, a land b, a lor b, a lxor b));
    each2 ints ints (fun a b -> a / b);
    each2 ints ints (fun a b -> a mod b);
    each2 ints [ 0; 1; 31; 32; 62; 63 ] (fun a n -> (a lsl n, a lsr n, a asr n));
    each ints (fun a -> (-a, ~+a, succ a, pred a, abs a, lnot a, string_of_int a));
    each2 ints ints comparisons;
    each2 strings strings comparisons;
    each2 lists lists comparisons;
    each2 shapes shapes comparisons;
    each2 variants variants comparisons;
    each2 [ Not_found; Exit; Failure "a"; Failure "b" ] [ Exit; Failure "a" ] ( = );
    each2 [ 0; 1 ] [ 0; 1 ] (fun a b -> (a == b, a != b));
    case (fun () -> let a = ref 0 and b = ref 0 in (a == a, a == b, a = b));
    each2 bools bools (fun a b -> let c = noted a && noted b in (c, noted a || noted b, not a));
    each2 bools bools (fun a b -> List.map (fun f -> f a b) [ ( && ); ( || ) ]);
    each numerals int_of_string_opt;
    each numerals int_of_string;
    each ints char_of_int;
    each chars int_of_char;
    each bools string_of_bool;
    each [ "true"; "false"; "True"; "" ] (fun s -> note (bool_of_string_opt s); bool_of_string s);
    each2 strings strings ( ^ );
    each2 lists lists ( @ );
    case (fun () -> (fst (1, 2), snd (1, 2), ignore 3, 1 |> succ, succ @@ 1));
    case (fun () -> let r = ref max_int in incr r; note !r; decr r; r := !r - 1; r.contents);
    case (fun () -> failwith "f");
    case (fun () -> invalid_arg "i");
    case (fun () -> raise_notrace End_of_file);
    case (fun () -> (Obj.obj (Obj.repr 1) + 1, (Obj.magic () : int list), Sys.opaque_identity 1));
    case (fun () -> Sys.(int_size, word_size, max_string_length, max_array_length));
    case (fun () -> Fun.(id 1, const 1 2, flip ( - ) 1 2, negate odd 1));
    each2 bools bools (fun a b ->
        Fun.protect ~finally:(fun () -> if noted a then raise Exit) (fun () -> if noted b then raise Not_found));
    case (fun () -> Unit.(equal () (), compare () (), to_string ()));
    each2 bools bools (fun a b -> Bool.(equal a b, compare a b, not a, to_int a, to_string a));
    case (fun () -> Int.(zero, one, minus_one, max_int, min_int));
    each ints (fun a -> Int.(neg a, succ a, pred a, abs a, lognot a, to_string a));
    each2 ints [ -1; 0; 7 ] (fun a b ->
        note Int.(add a b, sub a b, mul a b, logand a b, logor a b, logxor a b, equal a b, compare a b);
        Int.(min a b, max a b, div a b, rem a b));
    each ints (fun a -> Int.(shift_left a 3, shift_right a 3, shift_right_logical a 3));
    each2 ints ints (fun a b -> Int32.(to_int (of_int a), equal (of_int a) (of_int b), compare (of_int a) (of_int b)));
    each2 ints ints (fun a b -> Int64.(to_int (of_int a), equal (of_int a) (of_int b), compare (of_int a) (of_int b)));
    each ints Char.chr;
    each chars (fun c -> Char.(code c, unsafe_chr (code c), lowercase_ascii c, uppercase_ascii c, escaped c));
    each2 chars [ 'a'; '\255' ] (fun a b -> Char.(equal a b, compare a b));
    each options (fun o -> Option.(none, some o, value o ~default:9, is_none o, is_some o, to_list o, join (Some o)));
    each options Option.get;
    each options (fun o -> Option.(iter note o; (bind o half, map double o, fold ~none:9 ~some:double o)));
    each options (Option.to_result ~none:"none");
    each2 options options (fun a b -> Option.(equal below a b, compare minus a b));
    each results (fun r -> Result.(ok r, error r, value r ~default:9, is_ok r, is_error r, to_option r, to_list r));
    each results Result.get_ok;
    each results Result.get_error;
    each results (fun r ->
        Result.(iter note r; iter_error note r; (bind r error, join (Ok r), map double r, map_error double r)));
    each results (Result.fold ~ok:double ~error:succ);
    each sides (fun e -> Either.(left e, right e, is_left e, is_right e, find_left e, find_right e));
    each sides (fun e ->
        Either.(map_left double e, map_right double e, map ~left:succ ~right:double e, fold ~left:succ ~right:double e));
    case (fun () -> List.of_seq Seq.(append (cons 7 empty) (append (return 8) (map double (upto 2)))));
    case (fun () -> List.of_seq Seq.(flat_map upto (filter odd (filter_map half (upto 7)))));
    case (fun () -> Seq.(iter note (upto 2); fold_left minus 0 (upto 3)));
    case (fun () -> let l = Lazy.from_fun (fun () -> noted 1) in Lazy.(force l + force l + force (from_val 3)));
    case (fun () -> let l = Lazy.from_fun (fun () -> note 1; raise Exit) in try Lazy.force l with Exit -> Lazy.force l);
  ]
