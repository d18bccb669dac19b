(* Each primitive, and some of the library, as functions of two integers, a string and a list. *)

let f body (i : int) (j : int) (s : string) (l : int list) = Obj.repr (body i j s l)
let ints body = f (fun i j _ _ -> body i j)
let text body = f (fun i j s _ -> body s i j)
let list body = f (fun i _ _ l -> body l i)
let constants = [ min_int; -256; -3; -1; 0; 1; 2; 6; 255; 1 lsl 32; max_int ]
let operators = [ ( + ); ( - ); ( * ); ( / ); ( mod ); ( land ); ( lor ); ( lxor ); compare ]
let shifts = [ ( lsl ); ( lsr ); ( asr ) ]
let with_each values make = List.concat_map (fun op -> List.concat_map (make op) values)
let two s i = (s, String.sub s 0 (i land 1) ^ "b")

module M = Map.Make (String)

let cases =
  List.map ints operators
  @ with_each constants (fun op c -> [ ints (fun i _ -> op i c); ints (fun i _ -> op c i) ]) operators
  @ with_each [ 0; 1; 8; 62; 63 ] (fun op c -> [ ints (fun i _ -> op i c) ]) shifts
  @ List.map (fun op -> ints (fun i j -> op i (j land 63))) shifts
  @ [
      ints (fun i j -> (i < j, i = j, i == j, abs i, min i j));
      ints (fun i j -> ((i lsl 8) lor (j land 255), (i * 2) lxor (j land 1), (i lsl 62) lor j));
      ints (fun i j -> ((i + j) / 2, (i - j) mod 3, (i * 3) lsr 1));
      ints (fun i j -> compare (Some (i, "a")) (Some (j, "b")));
      ints (fun i _ -> let s = string_of_int i in (s, String.length s, int_of_string s, s.[0]));
      ints (fun i j -> (string_of_int i = string_of_int j, string_of_int i < string_of_int j));
      ints (fun i j -> String.index (string_of_int i ^ ":" ^ string_of_int j) ':');
      ints (fun i j -> int_of_string_opt (string_of_int i ^ string_of_int j));
      ints (fun i j -> String.make (i land 7) (Char.chr j));
      ints (fun i _ -> let b = Buffer.create 1 in Buffer.add_int64_be b (Int64.of_int i); Buffer.contents b);
      ints (fun i _ -> Int32.(to_int (of_int i)));
      text (fun s i _ -> (String.length s, s.[i]));
      text String.sub;
      text (fun s i j -> String.sub (s ^ ":" ^ s) i j);
      text (fun s i _ -> (String.index_opt s ':', String.index_from_opt (s ^ "\255") i '\255'));
      text (fun s _ _ -> (int_of_string_opt s, int_of_string_opt ("0" ^ s), int_of_string_opt ("-" ^ s)));
      text (fun s _ _ -> match int_of_string_opt s with Some n -> string_of_int n = s | None -> false);
      text (fun s i _ -> let a, b = two s i in (a = b, compare a b, a ^ b = b ^ a));
      text (fun s _ _ -> (s < "a:", s ^ "a" = "a" ^ s, compare s ""));
      text (fun s _ _ -> match s with "" -> 0 | "a" | "0x1f" -> 1 | _ -> Char.code s.[0]);
      text (fun s _ _ -> Sha256.(let d = string s in (to_bin d, to_hex d, (to_bin d).[31])));
      text (fun s i _ -> let a, b = two s i in Sha256.(equal (string a) (string b)));
      text (fun s i _ -> String.get_uint16_be s i);
      text (fun s i _ -> let b = Bytes.of_string s in Bytes.set b i 'x'; Bytes.to_string b);
      text (fun s _ _ -> (String.split_on_char ':' s, String.uppercase_ascii s, String.starts_with ~prefix:"a" s));
      text (fun s i j -> let m = M.(add s i (singleton "a" j)) in M.(find_opt "a" m, bindings (remove "" m)));
      list (fun l i -> (l @ [ i ], List.length (l @ l), l = [ i ], l @ [ 0 ] = 0 :: l));
      list (fun l i -> (List.rev l, List.mem i l, List.fold_left ( + ) 0 l, List.nth l i));
      list (fun l i -> let n = ref i in List.iter (fun x -> n := !n - x) l; (!n, List.sort compare l));
    ]
