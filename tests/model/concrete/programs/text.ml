(* String, Bytes, Buffer and Printf. *)

open Check

let next c = Char.chr ((Char.code (noted c) + 1) land 255)
let is_a c = noted c = 'a'
let binary = "\x80\x01\xff\x7f\x00\xfe\x81\x02\x03"
let offsets = [ min_int; -1; 0; 1; 2; 5; 6; 7; 8; 9; max_int ]

(* Runs [f] on these bytes, and notes what they then are. *)
let on_bytes s f =
  let b = Bytes.of_string s in
  Fun.protect ~finally:(fun () -> note (Bytes.to_string b)) (fun () -> f b)

let on_buffer f =
  let b = Buffer.create 1 in
  Buffer.add_string b "abc";
  Fun.protect ~finally:(fun () -> note (Buffer.contents b)) (fun () -> f b)

(* All 64 bits. *)
let int64_text n = on_bytes "........" (fun b -> Bytes.set_int64_be b 0 n; Int64.to_int n)

let cases =
  [
    each2 strings strings (fun s t -> String.(cat s t, equal s t, compare s t, starts_with ~prefix:s t, ends_with ~suffix:s t));
    each2 strings positions (fun s i -> s.[i]);
    case (fun () -> String.(empty, length "ab", unsafe_get "ab" 1));
    each (max_int :: sizes) (fun n -> String.make n '\255');
    each sizes (fun n -> String.init n (fun i -> Char.chr (double i)));
    each2 positions positions (String.sub "abc");
    each2 [ ""; ", " ] [ []; [ "" ]; [ "a"; ""; "b" ] ] String.concat;
    each strings (fun s -> String.(iter note s; iteri (fun i c -> note (i, c)) s; (map next s, mapi (fun _ -> next) s)));
    each strings (fun s -> String.(fold_left (fun l c -> noted c :: l) [] s, fold_right (fun c l -> noted c :: l) s []));
    each strings (fun s -> String.(exists is_a s, for_all is_a s, contains s ':', index_opt s ':', rindex_opt s ':'));
    each strings (fun s -> String.index s ':');
    each strings (fun s -> String.rindex s ':');
    each2 strings positions (fun s i -> String.index_from s i ':');
    each2 strings positions (fun s i -> String.index_from_opt s i ':');
    each2 strings positions (fun s i -> String.contains_from s i ':');
    each2 strings positions (fun s i -> String.rindex_from s i ':');
    each2 strings positions (fun s i -> String.rindex_from_opt s i ':');
    each strings (String.split_on_char ':');
    each [ ""; " "; " a b\t\n"; "\012\r\011a\000" ] String.trim;
    each chars (fun c -> String.(escaped (make 2 c)));
    each strings (fun s -> String.(lowercase_ascii s, uppercase_ascii s, capitalize_ascii s, uncapitalize_ascii s));
    each strings (fun s -> String.(of_seq (to_seq s), of_bytes (to_bytes s)));
    each offsets (fun i -> String.(get_uint8 binary i, get_int8 binary i));
    each offsets (fun i -> String.(get_uint16_be binary i, get_uint16_le binary i, get_int16_be binary i, get_int16_le binary i));
    each offsets (fun i -> String.(Int32.to_int (get_int32_be binary i), Int32.to_int (get_int32_le binary i)));
    each offsets (fun i -> String.(int64_text (get_int64_be binary i), int64_text (get_int64_le binary i)));
    each sizes (fun n -> Bytes.(to_string (make n 'x'), to_string (init n (fun i -> Char.chr (double i)))));
    each sizes (fun n -> Bytes.(let b = create n in for i = n - 1 downto 0 do set b i 'y' done; unsafe_to_string b));
    case (fun () -> Bytes.(let b = create 4 in blit_string "ab" 0 b 1 2; (get b 1, sub_string b 1 2, length b)));
    case (fun () -> Bytes.(length empty, get (unsafe_of_string "a") 0));
    each positions (fun i -> on_bytes "abc" (fun b -> Bytes.get b i));
    each positions (fun i -> on_bytes "abc" (fun b -> Bytes.set b i 'x'));
    case (fun () -> on_bytes "abc" (fun b -> Bytes.(unsafe_set b 0 (unsafe_get b 2); set (copy b) 1 'x')));
    each2 positions positions (fun i n -> on_bytes "abc" (fun b -> Bytes.(to_string (sub b i n), sub_string b i n)));
    each2 positions positions (fun i n -> on_bytes "abc" (fun b -> Bytes.fill b i n 'x'));
    each3 sizes sizes [ -1; 0; 2; max_int ] (fun i j n -> on_bytes "abc" (fun b -> Bytes.blit b i b j n));
    each3 sizes sizes [ -1; 0; 2; max_int ] (fun i j n -> on_bytes "abc" (fun b -> String.blit "xyz" i b j n));
    each2 strings strings (fun s t ->
        let a = Bytes.of_string s and b = Bytes.of_string t in
        (a = b, compare a b, Bytes.(equal a b, compare a b, to_string (cat a b), to_string (concat a [ b; b ]))));
    each strings (fun s -> on_bytes s (fun b -> note (Bytes.index_opt b ':'); Bytes.index b ':'));
    each strings (fun s -> on_bytes s (fun b -> Bytes.(iter note b; (to_string (map next b), to_string (mapi (fun _ -> next) b)))));
    case (fun () -> on_bytes "abc" (fun b -> Bytes.iteri (fun _ c -> note c; Bytes.set b 2 c) b));
    each offsets (fun i ->
        on_bytes binary (fun b ->
            note Bytes.(get_uint8 b i, get_int8 b i);
            note Bytes.(get_uint16_be b i, get_uint16_le b i, get_int16_be b i, get_int16_le b i);
            note Bytes.(Int32.to_int (get_int32_be b i), Int32.to_int (get_int32_le b i));
            Bytes.(int64_text (get_int64_be b i), int64_text (get_int64_le b i))));
    each3
      Bytes.[ set_uint8; set_int8; set_uint16_be; set_uint16_le; set_int16_be; set_int16_le;
              (fun b i n -> set_int32_be b i (Int32.of_int n)); (fun b i n -> set_int32_le b i (Int32.of_int n));
              (fun b i n -> set_int64_be b i (Int64.of_int n)); (fun b i n -> set_int64_le b i (Int64.of_int n)) ]
      [ -1; 1; 8 ] [ min_int; -257; 0x0102030405060708 ]
      (fun set i n -> on_bytes binary (fun b -> set b i n));
    each positions (fun i -> on_buffer (fun b -> Buffer.nth b i));
    each positions (fun i -> on_buffer (fun b -> Buffer.truncate b i));
    each2 positions positions (fun i n -> on_buffer (fun b -> Buffer.sub b i n));
    each2 positions positions (fun i n ->
        on_buffer (fun b ->
            try Buffer.(add_substring b "xyz" i n; add_subbytes b (to_bytes b) i n) with Invalid_argument _ -> note ()));
    each Buffer.[ clear; reset ] (fun empty -> on_buffer (fun b -> empty b; Buffer.length b));
    case (fun () -> on_buffer (fun b -> Buffer.(add_char b 'd'; add_bytes b (to_bytes b); add_buffer b b)));
    each ints (fun n ->
        on_buffer (fun b ->
            List.iter (fun add -> add b n) Buffer.[ add_uint8; add_int8; add_uint16_be; add_uint16_le; add_int16_be; add_int16_le ];
            Buffer.(add_int32_be b (Int32.of_int n); add_int32_le b (Int32.of_int n));
            Buffer.(add_int64_be b (Int64.of_int n); add_int64_le b (Int64.of_int n))));
    each ints (fun n -> Printf.sprintf "%d|%i|%5d|%-5d|%05d|%x|%04X|%02x%%%!" n n n n n n n n);
    each strings (fun s -> Printf.sprintf "%s|%3s|%-3s|%c%b%B" s s s 'c' true false);
    case (fun () -> (Printf.sprintf "plain", Printf.ksprintf String.length "%d:%s" 10 "ab"));
  ]
