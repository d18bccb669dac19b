(* Strings, and the mutable kinds of text: each is a cell that holds a string. *)

type bytes = {
  mutable bytes_unknown : unit;  (* A function while a range is unwritten, so that comparing is refused. *)
  mutable bytes_text : string;
  mutable bytes_unwritten : (int * int) list;  (* Ranges that still hold whatever [Bytes.create] left there. *)
  mutable bytes_lent : unit;  (* A function once a string shares the bytes: writing and comparing are refused. *)
}

open struct
  let fresh_bytes text = { bytes_unknown = (); bytes_text = text; bytes_unwritten = []; bytes_lent = () }
  let bytes_length b = string_length b.bytes_text

  (* The text of [b], of which the caller looks at [count] bytes from [start] on. *)
  let reading b start count =
    if List.for_all (fun (low, high) -> high <= start || start + count <= low) b.bytes_unwritten then b.bytes_text
    else refuse "reading bytes that were never written"

  let whole b = reading b 0 (bytes_length b)

  let range low high = if low < high then [ (low, high) ] else []

  let leave_unwritten b ranges =
    b.bytes_unwritten <- ranges;
    b.bytes_unknown <- (match ranges with [] -> () | _ -> magic ignore)

  let overwrite b start text =
    let stop = start + string_length text in
    let around (low, high) = range low (min high start) @ range (max low stop) high in
    if b.bytes_lent != () then refuse "writing to bytes that a string shares";
    leave_unwritten b (List.concat_map around b.bytes_unwritten);
    b.bytes_text <- string_sub b.bytes_text 0 start ^ text ^ suffix b.bytes_text stop

  (* Binary integers of [size] bytes, with the most significant first (be) or last (le). *)
  let rec write_be size n = if size = 1 then byte n else write_be (size - 1) (n asr 8) ^ byte n
  let rec write_le size n = if size = 1 then byte n else byte n ^ write_le (size - 1) (n asr 8)
  let write64_be n = let high, low = to_halves n in write_be 4 high ^ write_be 4 low
  let write64_le n = let high, low = to_halves n in write_le 4 low ^ write_le 4 high
  let check_span s i size = if outside (string_length s) i size then invalid_arg "index out of bounds"

  let rec digits s i step count =
    if count = 0 then 0 else int_of_char (string_get s i) + (256 * digits s (i + step) step (count - 1))

  let read_be size s i = check_span s i size; digits s (i + size - 1) (-1) size
  let read_le size s i = check_span s i size; digits s i 1 size
end

module String = struct
  type t = string

  external length : string -> int = "%string_length"
  external cat : string -> string -> string = "%string_concat"
  external equal : string -> string -> bool = "%equal"
  external compare : string -> string -> int = "%compare"

  let empty = ""
  let get s i = if i < 0 || length s <= i then invalid_arg "index out of bounds" else string_get s i
  let unsafe_get s i = if i < 0 || length s <= i then refuse "unsafe_get out of range" else string_get s i
  let make n c = if n < 0 || max_string_length < n then invalid_arg "Bytes.create" else string_make n c

  let sub s start count =
    if outside (length s) start count then invalid_arg "String.sub / Bytes.sub" else string_sub s start count

  let init n f =
    let rec from i = if i < n then let c = f i in string_make 1 c ^ from (i + 1) else "" in
    if n < 0 || max_string_length < n then invalid_arg "Bytes.create" else from 0

  let concat separator l =
    let rec joined = function [] -> "" | s :: rest -> s ^ joined rest in
    let rec separated = function [] -> "" | [ s ] -> s ^ "" | s :: rest -> s ^ separator ^ separated rest in
    if length separator = 0 then joined l else separated l

  let fold_left f acc s =
    let rec from i acc = if i < length s then from (i + 1) (f acc (string_get s i)) else acc in
    from 0 acc

  let fold_right f s acc =
    let rec below i acc = if 0 < i then below (i - 1) (f (string_get s (i - 1)) acc) else acc in
    below (length s) acc

  let iteri (f : int -> char -> unit) s =
    let rec from i = if i < length s then (f i (string_get s i); from (i + 1)) in
    from 0

  let iter f s = iteri (fun _ c -> f c) s
  let mapi f s = init (length s) (fun i -> f i (string_get s i))
  let map f s = init (length s) (fun i -> f (string_get s i))

  let exists p s =
    let rec from i = i < length s && (p (string_get s i) || from (i + 1)) in
    from 0

  let for_all p s =
    let rec from i = length s <= i || (p (string_get s i) && from (i + 1)) in
    from 0

  let index_opt s c = let i = string_index s c in if i < 0 then None else Some i
  let index s c = found (index_opt s c)
  let contains s c = 0 <= string_index s c

  open struct
    let search name s start c =
      if start < 0 || length s < start then invalid_arg name
      else let i = string_index (suffix s start) c in if i < 0 then None else Some (start + i)

    let search_back name s start c =
      let rec from i = if i < 0 then None else if string_get s i = c then Some i else from (i - 1) in
      if start < -1 || length s <= start then invalid_arg name else from start
  end

  let index_from_opt s i c = search "String.index_from_opt / Bytes.index_from_opt" s i c
  let index_from s i c = found (search "String.index_from / Bytes.index_from" s i c)
  let contains_from s i c = Option.is_some (search "String.contains_from / Bytes.contains_from" s i c)
  let rindex_from_opt s i c = search_back "String.rindex_from_opt / Bytes.rindex_from_opt" s i c
  let rindex_from s i c = found (search_back "String.rindex_from / Bytes.rindex_from" s i c)
  let rindex_opt s c = rindex_from_opt s (length s - 1) c
  let rindex s c = found (rindex_opt s c)
  let starts_with ~prefix s = length prefix <= length s && string_sub s 0 (length prefix) = prefix
  let ends_with ~suffix:last s = length last <= length s && suffix s (length s - length last) = last

  let rec split_on_char c s =
    let i = string_index s c in
    if i < 0 then [ suffix s 0 ] else string_sub s 0 i :: split_on_char c (suffix s (i + 1))

  let rec trim s =
    let blank i = match string_get s i with ' ' | '\t' | '\n' | '\012' | '\r' -> true | _ -> false in
    if s = "" then s
    else if blank 0 then trim (suffix s 1)
    else if blank (length s - 1) then trim (string_sub s 0 (length s - 1))
    else s

  let escaped s =
    let escape = function '"' -> "\\\"" | '\'' -> "'" | c -> Char.escaped c in
    fold_left (fun acc c -> acc ^ escape c) "" s

  let lowercase_ascii s = map Char.lowercase_ascii s
  let uppercase_ascii s = map Char.uppercase_ascii s
  let capitalize_ascii s = mapi (fun i c -> if i = 0 then Char.uppercase_ascii c else c) s
  let uncapitalize_ascii s = mapi (fun i c -> if i = 0 then Char.lowercase_ascii c else c) s
  let to_seq s = List.to_seq (List.init (length s) (string_get s))
  let to_seqi s = List.to_seq (List.init (length s) (fun i -> (i, string_get s i)))
  let of_seq chars = Seq.fold_left (fun acc c -> acc ^ string_make 1 c) "" chars
  let of_bytes b = whole b ^ ""
  let to_bytes = fresh_bytes

  let blit s start b at count =
    if outside (length s) start count || outside (bytes_length b) at count then
      invalid_arg "String.blit / Bytes.blit_string"
    else overwrite b at (string_sub s start count)

  let get_uint8 s i = int_of_char (get s i)
  let get_int8 s i = signed 8 (get_uint8 s i)
  let get_uint16_be s i = read_be 2 s i
  let get_uint16_le s i = read_le 2 s i
  let get_int16_be s i = signed 16 (read_be 2 s i)
  let get_int16_le s i = signed 16 (read_le 2 s i)
  let get_int32_be s i = Int32.of_int (read_be 4 s i)
  let get_int32_le s i = Int32.of_int (read_le 4 s i)
  let get_int64_be s i = let high = read_be 4 s i in halves high (read_be 4 s (i + 4))
  let get_int64_le s i = let low = read_le 4 s i in halves (read_le 4 s (i + 4)) low
end

module Bytes = struct
  type t = bytes

  open struct
    let lend b = b.bytes_lent <- magic ignore
    let put b i text = check_span b.bytes_text i (string_length text); overwrite b i text
  end

  let length = bytes_length
  let make n c = fresh_bytes (String.make n c)
  let init n f = fresh_bytes (String.init n f)
  let of_string = fresh_bytes
  let to_string = String.of_bytes
  let empty = fresh_bytes ""
  let copy b = fresh_bytes (whole b)
  let unsafe_to_string b = lend b; whole b
  let unsafe_of_string s = let b = fresh_bytes s in lend b; b
  let get b i = String.get (reading b i 1) i
  let set b i c = put b i (string_make 1 c)
  let unsafe_get b i = String.unsafe_get (reading b i 1) i
  let unsafe_set b i c = ignore (String.unsafe_get b.bytes_text i); set b i c
  let sub_string b start count = String.sub (reading b start count) start count
  let sub b start count = fresh_bytes (sub_string b start count)
  let cat a b = fresh_bytes (whole a ^ whole b)
  let concat separator l = fresh_bytes (String.concat (whole separator) (List.map whole l))
  let equal a b = whole a = whole b
  let compare a b = compare (whole a) (whole b)
  let index_opt b c = String.index_opt (whole b) c
  let index b c = String.index (whole b) c
  let blit_string = String.blit
  let create n = let b = make n '\000' in leave_unwritten b (range 0 n); b

  let blit a start b at count =
    if outside (length a) start count || outside (length b) at count then invalid_arg "Bytes.blit"
    else overwrite b at (string_sub (reading a start count) start count)

  let fill b start count c =
    if outside (length b) start count then invalid_arg "String.fill / Bytes.fill"
    else overwrite b start (string_make count c)

  let iteri (f : int -> char -> unit) b = String.iteri (fun i _ -> f i (get b i)) b.bytes_text
  let iter f b = iteri (fun _ c -> f c) b
  let mapi f b = init (length b) (fun i -> f i (get b i))
  let map f b = mapi (fun _ c -> f c) b
  let fold_left f acc b = List.fold_left (fun acc i -> f acc (get b i)) acc (List.init (length b) Fun.id)
  let fold_right f b acc = List.fold_right (fun i acc -> f (get b i) acc) (List.init (length b) Fun.id) acc
  let for_all p b = List.for_all (fun i -> boolean (p (get b i))) (List.init (length b) Fun.id)
  let exists p b = List.exists (fun i -> boolean (p (get b i))) (List.init (length b) Fun.id)
  let contains b c = String.contains (whole b) c
  let starts_with ~prefix b = String.starts_with ~prefix:(whole prefix) (whole b)
  let ends_with ~suffix b = String.ends_with ~suffix:(whole suffix) (whole b)
  let of_seq chars = fresh_bytes (String.of_seq chars)
  let to_seq b = Seq.unfold (fun i -> if i < length b then Some (get b i, i + 1) else None) 0
  let lowercase_ascii b = map Char.lowercase_ascii b
  let uppercase_ascii b = map Char.uppercase_ascii b
  let get_uint8 b i = String.get_uint8 (reading b i 1) i
  let get_int8 b i = String.get_int8 (reading b i 1) i
  let get_uint16_be b i = String.get_uint16_be (reading b i 2) i
  let get_uint16_le b i = String.get_uint16_le (reading b i 2) i
  let get_int16_be b i = String.get_int16_be (reading b i 2) i
  let get_int16_le b i = String.get_int16_le (reading b i 2) i
  let get_int32_be b i = String.get_int32_be (reading b i 4) i
  let get_int32_le b i = String.get_int32_le (reading b i 4) i
  let get_int64_be b i = String.get_int64_be (reading b i 8) i
  let get_int64_le b i = String.get_int64_le (reading b i 8) i
  let set_uint8 b i n = put b i (byte n)
  let set_int8 = set_uint8
  let set_uint16_be b i n = put b i (write_be 2 n)
  let set_uint16_le b i n = put b i (write_le 2 n)
  let set_int16_be = set_uint16_be
  let set_int16_le = set_uint16_le
  let set_int32_be b i n = put b i (write_be 4 (Int32.to_int n))
  let set_int32_le b i n = put b i (write_le 4 (Int32.to_int n))
  let set_int64_be b i n = put b i (write64_be n)
  let set_int64_le b i n = put b i (write64_le n)
end

module Buffer = struct
  (* OCaml compares buffers by their spare room too. The function makes that unsupported. *)
  type t = { incomparable : unit -> unit; mutable buffer_text : string }

  let create (_ : int) = { incomparable = ignore; buffer_text = "" }
  let contents b = b.buffer_text ^ ""
  let to_bytes b = fresh_bytes b.buffer_text
  let length b = string_length b.buffer_text
  let clear b = b.buffer_text <- ""
  let reset = clear
  let nth b i = if i < 0 || length b <= i then invalid_arg "Buffer.nth" else string_get b.buffer_text i

  let sub b start count =
    if outside (length b) start count then invalid_arg "Buffer.sub" else string_sub b.buffer_text start count

  let truncate b n =
    if n < 0 || length b < n then invalid_arg "Buffer.truncate" else b.buffer_text <- string_sub b.buffer_text 0 n

  let add_string b s = b.buffer_text <- b.buffer_text ^ s
  let add_char b c = add_string b (string_make 1 c)
  let add_bytes b more = add_string b (whole more)
  let add_buffer b more = add_string b more.buffer_text
  let add_seq b chars = Seq.iter (add_char b) chars
  let of_seq chars = let b = create 0 in add_seq b chars; b

  let blit b start target at count =
    if outside (length b) start count || outside (bytes_length target) at count then invalid_arg "Buffer.blit"
    else String.blit b.buffer_text start target at count

  open struct
    let add_part name =
      let text = reworded (5, 3) name "Buffer.add_substring/add_subbytes" name in
      fun b s start count ->
        if outside (string_length s) start count then invalid_arg (text ()) else add_string b (string_sub s start count)
  end

  let add_substring = add_part "Buffer.add_substring"

  let add_subbytes =
    let add = add_part "Buffer.add_subbytes" in
    fun b more start count -> add b (reading more start count) start count

  let add_uint8 b n = add_string b (byte n)
  let add_int8 = add_uint8
  let add_uint16_be b n = add_string b (write_be 2 n)
  let add_uint16_le b n = add_string b (write_le 2 n)
  let add_int16_be = add_uint16_be
  let add_int16_le = add_uint16_le
  let add_int32_be b n = add_string b (write_be 4 (Int32.to_int n))
  let add_int32_le b n = add_string b (write_le 4 (Int32.to_int n))
  let add_int64_be b n = add_string b (write64_be n)
  let add_int64_le b n = add_string b (write64_le n)
end

(* What the code of a format literal, a guard or a parameter calls. No source can name it. *)
module Internal = struct
  let read_only_guard guard : bool =
    if is_read_only guard then guard () else refuse "a guard that may write before a pattern that reads a mutable field"

  open struct
    let moment what = changed_by (5, 2) ("the moment of " ^ what)
    let of_change = moment "reading a parameter or a default that is different at a later argument"
  end

  let default_at_any_moment default = without_trace (fun does -> moment ("a default that " ^ does)) default ()
  let unfit_parameter () = refuse (moment "matching a parameter that does not fit its pattern")
  let same_parameter before now = unchanged of_change before now
  let format_char c = string_make 1 c
  let format_quoted_char c = "'" ^ Char.escaped c ^ "'"
  let format_quoted_string s = "\"" ^ String.escaped s ^ "\""

  open struct
    let unsigned letter z =
      match letter with
      | 'x' -> numeral 16 z
      | 'X' -> String.uppercase_ascii (numeral 16 z)
      | 'o' -> numeral 8 z
      | _ -> decimal z

    let is_signed letter = letter = 'd' || letter = 'i'
    let wrap () = big 0x1_0000_0000
  end

  let format_int32 letter n = if is_signed letter then Int32.to_string n else unsigned letter (big (Int32.to_int n land 0xffff_ffff))
  let format_int64 letter n = if is_signed letter then Int64.to_string n else unsigned letter (big_of_int64 n %| (wrap () *| wrap ()))

  let rec format_hex upper n =
    let digits = if upper then "0123456789ABCDEF" else "0123456789abcdef" in
    (if n lsr 4 = 0 then "" else format_hex upper (n lsr 4)) ^ string_sub digits (n land 15) 1

  let format_pad flag width text =
    let missing = width - string_length text in
    if missing <= 0 then text
    else if flag = '-' then text ^ string_make missing ' '
    else if flag = ' ' then string_make missing ' ' ^ text
    else if String.starts_with ~prefix:"-" text then "-" ^ string_make missing '0' ^ suffix text 1
    else string_make missing '0' ^ text
end

type in_channel
type out_channel

module Printf = struct
  (* A format literal is a function of what to do with the text, and then of its arguments. It also tells the former
     whether it has an [@], which is markup to [Format]. *)
  let ksprintf (finish : string -> 'd) (format : ('b, unit, string, 'd) format4) : 'b =
    magic format (fun _ text -> finish text)

  let sprintf (format : ('a, unit, string) format) : 'a = magic format (fun _ text -> text)
  let bprintf b (format : ('a, Buffer.t, unit) format) : 'a = magic format (fun _ text -> Buffer.add_string b text)
  let printf (_ : ('a, out_channel, unit) format) : 'a = refuse "output"
  let eprintf (_ : ('a, out_channel, unit) format) : 'a = refuse "output"
  let fprintf (_ : out_channel) (_ : ('a, out_channel, unit) format) : 'a = refuse "output"
end

module Format = struct
  type formatter

  (* With no markup there is no box and no break, so the text is that of [Printf]. *)
  open struct
    let print finish format =
      magic format (fun has_markup text -> if has_markup then refuse "`@` in a format of Format" else finish text)
  end

  let ksprintf (finish : string -> 'd) (format : ('b, unit, string, 'd) format4) : 'b = print finish format
  let kasprintf (finish : string -> 'd) (format : ('b, formatter, unit, 'd) format4) : 'b = print finish format
  let sprintf format = ksprintf Fun.id format
  let asprintf format = kasprintf Fun.id format
end
