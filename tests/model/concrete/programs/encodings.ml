(* The packages cstruct, hex and base64. *)

open Check

(* A view in the middle of a buffer, and all of the buffer after [f]. *)
let on_view f =
  let all = Cstruct.of_string "\001\002\131\004\005\006\007\136\009\010\011\012" in
  let result = valid (fun () -> f (Cstruct.sub all 1 9)) in
  (result, Cstruct.to_string all)

let places = [ min_int; -1; 0; 1; 2; 5; 6; 7; 8; 9; 10; max_int ]
let counts = [ -1; 0; 2; 9; 10 ]
let text c = Cstruct.to_string c
let seen (c : Cstruct.t) = (text c, c.off, c.len)
let given = [ None; Some (-1); Some 0; Some 2; Some 4 ]
let outcome = function Ok s -> Some s | Error (`Msg _) -> None

let cases =
  Cstruct.[
    each2 places places (fun i n -> on_view (fun c -> (seen (sub c i n), copy c i n)));
    each places (fun i -> on_view (fun c -> seen (shift c i)));
    each2 given places (fun start n -> on_view (fun c -> let a, b = split ?start c n in (seen a, seen b)));
    each2 given given (fun off len -> on_view (fun c -> (to_string ?off ?len c, Bytes.to_string (to_bytes ?off ?len c))));
    each2 given given (fun off len -> valid (fun () -> (seen (of_string ?off ?len "abc"), seen (of_bytes ?off ?len (Bytes.of_string "abc")))));
    each2 given given (fun off len -> valid (fun () -> text (of_hex ?off ?len "0a 1F")));
    each (words [ "a"; " "; "g" ] 3) (fun s -> valid (fun () -> text (of_hex s)));
    each2 [ get_uint8; get_byte; BE.get_uint16; LE.get_uint16; (fun c i -> byte_to_int (get c i)); (fun c i -> Char.code (get_char c i)) ] places
      (fun f i -> on_view (fun c -> f c i));
    each2 [ BE.get_uint32; LE.get_uint32 ] places (fun f i -> on_view (fun c -> Int32.to_int (f c i)));
    each2 [ BE.get_uint64; LE.get_uint64 ] places (fun f i -> on_view (fun c -> Int64.to_int (f c i)));
    each2 [ set_uint8; BE.set_uint16; LE.set_uint16; (fun c i _ -> set_char c i (byte 65)); (fun c i _ -> memset c i) ] places
      (fun f i -> on_view (fun c -> f c i (-0x12345)));
    each2 [ BE.set_uint32; LE.set_uint32 ] places (fun f i -> on_view (fun c -> f c i (-0x12345l)));
    each2 [ BE.set_uint64; LE.set_uint64 ] places (fun f i -> on_view (fun c -> f c i (-0x123456789aL)));
    each3 counts counts counts (fun i j n -> on_view (fun c -> blit c i c j n));
    each3 counts counts counts (fun i j n -> (on_view (fun c -> blit_from_string "abcd" i c j n), on_view (fun c -> blit_from_bytes (Bytes.make 4 'b') i c j n)));
    each3 counts counts counts (fun i j n -> on_view (fun c -> let b = Bytes.make 4 '.' in blit_to_bytes c i b j n; Bytes.to_string b));
    each counts (fun n -> valid (fun () -> let c = create_unsafe n in memset c 7; (text c, text (create n), is_empty c, length c)));
    each2 strings strings (fun s t -> let a = of_string s and b = of_string t in (equal a b, compare a b, text (append a b), text (rev a)));
    each [ 0; 1; 2 ] (fun n -> on_view (fun c -> let all = List.init n (fun _ -> c) in memset (concat all) 0; (lenv (empty :: all), copyv all)));
  ]
  @ Hex.[
    each2 [ None; Some []; Some [ 'a'; '\000' ] ] strings (fun ignore s ->
        (show (of_string ?ignore s), of_bytes ?ignore (Bytes.of_string s), of_cstruct ?ignore (Cstruct.of_string s)));
    each (words [ "9"; "a"; "F"; "g" ] 3) (fun s -> valid (fun () -> (to_string (`Hex s), Bytes.to_string (to_bytes (`Hex s)), text (to_cstruct (`Hex s)))));
    each2 chars [ '0'; 'f'; 'G' ] (fun c d -> (of_char c, valid (fun () -> to_char c d)));
  ]
  @ Base64.[
    each3 bools [ default_alphabet; uri_safe_alphabet ] ("\251\255\254abcd" :: strings) (fun pad alphabet s ->
        let encoded = encode_string ~pad ~alphabet s in
        (encoded, decode_exn ~pad ~alphabet encoded));
    each2 given given (fun off len -> (outcome (encode ?off ?len "abc"), outcome (decode ?off ?len "YWJj/w=="), valid (fun () -> encode_exn ?off ?len "abc")));
    each2 bools (words [ "z"; "="; "!" ] 4) (fun pad s -> outcome (decode ~pad s));
    each3 bools [ "zzzz"; "zzz="; "zz=="; "z==="; "===="; "zzzz====" ] (words [ "z"; "=" ] 5) (fun pad s t -> outcome (decode ~pad (s ^ t)));
    each [ ""; String.make 64 '='; String.make 64 'a' ] (fun letters ->
        valid (fun () -> let table = make_alphabet letters in (alphabet table, length_alphabet table, decode_exn ~alphabet:table "aaaa")));
  ]
