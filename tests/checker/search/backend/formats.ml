(* Right backends, each with another wire format than [Plain], the built-in one. *)

open Plain

let from = Plain.from

(* Readers that raise on rubbish, and all the optional combinators. *)
module Raising_codec = struct
  type 'a evi = { show : 'a -> string; parse : string -> 'a; name : string }

  let untag tag s = if s.[0] = tag then from 1 s else failwith "tag"
  let frame s = Printf.sprintf "%d,%s" (String.length s) s

  let unframe s at =
    let comma = String.index_from s at ',' in
    let size = int_of_string (String.sub s at (comma - at)) in
    (String.sub s (comma + 1) size, comma + 1 + size)

  let string = { show = (fun s -> "s" ^ s); parse = untag 's'; name = "string" }
  let int = { show = Printf.sprintf "i%d"; parse = (fun s -> int_of_string (untag 'i' s)); name = "int" }
  let bool = { show = string_of_bool; parse = bool_of_string; name = "bool" }
  let unit = { show = (fun () -> ""); parse = ignore; name = "unit" }

  let option e =
    { show = (function None -> "n" | Some a -> "y" ^ e.show a);
      parse = (function "n" -> None | s -> Some (e.parse (untag 'y' s)));
      name = e.name ^ " option" }

  let sum l r =
    { show = (function `left a -> "<" ^ l.show a | `right b -> ">" ^ r.show b);
      parse = (fun s -> if s.[0] = '<' then `left (l.parse (from 1 s)) else `right (r.parse (untag '>' s)));
      name = l.name ^ " + " ^ r.name }

  let pair l r =
    let parse s =
      let front, at = unframe s 1 in
      let a = l.parse front in
      (a, r.parse (from at s))
    in
    { show = (fun (a, b) -> String.concat "" [ "("; frame (l.show a); r.show b ]); parse; name = l.name ^ " * " ^ r.name }
end

module With_raising_readers (Lists : sig val list : 'a Raising_codec.evi -> 'a list Raising_codec.evi end) = struct
  open Raising_codec

  module Prover = struct
    include Prover

    module Authenticatable = struct
      include Raising_codec
      include Lists

      let auth = { show = (fun (_, digest) -> string.show digest); parse = (fun _ -> assert false); name = "auth" }
    end

    let auth evi = auth evi.show
    let unauth evi = unauth evi.show
  end

  module Verifier = struct
    include Verifier
    module Authenticatable = struct include Raising_codec include Lists let auth = string end

    let auth evi a = hash (evi.show a)
    let unauth evi digest = function item :: unread when hash item = digest -> Some (unread, evi.parse item) | _ -> None
  end

  module Ideal = struct
    include Ideal

    module Authenticatable = struct
      include Authenticatable

      let bool = () and unit = () and option () = () and list () = ()
    end
  end
end

module Raising_readers = With_raising_readers (struct
  open Raising_codec

  let list e =
    let rec parse s =
      if s = "" then [] else let item, at = unframe s 0 in let a = e.parse item in a :: parse (from at s)
    in
    { show = (fun l -> "[" ^ String.concat "" (List.map (fun a -> frame (e.show a)) l));
      parse = (fun s -> parse (untag '[' s)); name = "list" }
end)

module Folded_lists = With_raising_readers (struct
  open Raising_codec

  let list e =
    let rec parse found s =
      if s = "" then List.rev found else let item, at = unframe s 0 in parse (e.parse item :: found) (from at s)
    in
    { show = List.fold_left (fun s a -> s ^ frame (e.show a)) ""; parse = parse []; name = "list" }
end)

module Lists_by_offset = With_raising_readers (struct
  open Raising_codec

  let list e =
    let rec parse s at =
      if at >= String.length s then [] else let item, next = unframe s at in let a = e.parse item in a :: parse s next
    in
    let show l =
      let buffer = Buffer.create 16 in
      List.iter (fun a -> Buffer.add_string buffer (frame (e.show a))) l;
      Buffer.contents buffer
    in
    { show; parse = (fun s -> parse s 0); name = "list" }
end)

module Lists_as_pairs = With_raising_readers (struct
  open Raising_codec

  let list e =
    let rec show = function [] -> "." | a :: rest -> ":" ^ frame (e.show a) ^ show rest in
    let rec parse s =
      if s = "." then [] else let item, at = unframe s 1 in let a = e.parse item in a :: parse (from at s)
    in
    { show; parse; name = "list" }
end)

module Counted_lists = With_raising_readers (struct
  open Raising_codec

  let list e =
    let rec parse count s =
      if count <= 0 then [] else let item, at = unframe s 0 in let a = e.parse item in a :: parse (count - 1) (from at s)
    in
    let rec frames = function [] -> "" | a :: rest -> frame (e.show a) ^ frames rest in
    { show = (fun l -> frame (string_of_int (List.length l)) ^ frames l);
      parse = (fun s -> let count, at = unframe s 0 in parse (int_of_string count) (from at s)); name = "list" }
end)

(* Lengths and integers in another notation. *)
module With_numbers (Number : sig
  val write : int -> string

  (* The number at the front, and how many bytes it takes. *)
  val read : string -> (int * int) option
end) = struct
  include Plain

  let write_pair first second (a, b) = let front = first a in Number.write (String.length front) ^ front ^ second b

  module Prover = struct
    include Prover
    module Authenticatable = struct include Writer let pair = write_pair let int = Number.write let auth = snd end
  end

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Codec

      let auth = { write = Fun.id; read = (fun s -> if String.length s = 32 then Some s else None) }
      let int = { write = Number.write; read = (fun s -> Option.map fst (Number.read s)) }

      let pair first second =
        let read s =
          match Number.read s with
          | Some (size, at) when 0 <= size && size <= String.length s - at -> (
              match (first.read (String.sub s at size), second.read (from (at + size) s)) with
              | Some a, Some b -> Some (a, b)
              | _ -> None)
          | _ -> None
        in
        { write = write_pair first.write second.write; read }
    end
  end
end

module Int64_lengths = With_numbers (struct
  let write n = let b = Bytes.create 8 in Bytes.set_int64_be b 0 (Int64.of_int n); Bytes.to_string b
  let read s = if String.length s < 8 then None else Some (Int64.to_int (String.get_int64_be s 0), 8)
end)

module Shifted_lengths = With_numbers (struct
  let write n = String.init 8 (fun i -> Char.chr ((n lsr (8 * (7 - i))) land 0xff))

  let read s =
    if String.length s < 8 then None
    else begin
      let n = ref 0 in
      for i = 0 to 7 do n := (!n lsl 8) lor Char.code s.[i] done;
      Some (!n, 8)
    end
end)

module Little_endian_lengths = With_numbers (struct
  let rec bytes count n = if count = 0 then "" else String.make 1 (Char.chr (n land 255)) ^ bytes (count - 1) (n asr 8)
  let rec value s i = if i = 8 then 0 else Char.code s.[i] + (256 * value s (i + 1))
  let write = bytes 8
  let read s = if String.length s < 8 then None else Some (value s 0, 8)
end)

module Caught_lengths = With_numbers (struct
  let write n = string_of_int n ^ ";"

  let read s =
    try let stop = String.index s ';' in Some (int_of_string (String.sub s 0 stop), stop + 1)
    with Not_found | Failure _ -> None
end)

(* Encodings that say where they end, written to a buffer and read at an offset. *)
module Streaming = struct
  include Plain

  module Stream = struct
    type 'a evi = { put : Buffer.t -> 'a -> unit; get : string -> int -> 'a * int }

    let int =
      { put = (fun out n -> Buffer.add_string out (string_of_int n); Buffer.add_char out ';');
        get = (fun s at -> let stop = String.index_from s at ';' in (int_of_string (String.sub s at (stop - at)), stop + 1)) }

    let string =
      { put = (fun out s -> int.put out (String.length s); Buffer.add_string out s);
        get = (fun s at -> let size, at = int.get s at in (String.sub s at size, at + size)) }

    let pair l r =
      { put = (fun out (a, b) -> l.put out a; r.put out b);
        get = (fun s at -> let a, at = l.get s at in let b, at = r.get s at in ((a, b), at)) }

    let sum l r =
      { put = (fun out -> function `left a -> Buffer.add_char out 'L'; l.put out a | `right b -> Buffer.add_char out 'R'; r.put out b);
        get = (fun s at ->
          if s.[at] = 'L' then let a, at = l.get s (at + 1) in (`left a, at) else let b, at = r.get s (at + 1) in (`right b, at)) }

    let bytes evi a = let out = Buffer.create 64 in evi.put out a; Buffer.contents out
  end

  module Prover = struct
    include Prover

    module Authenticatable = struct
      include Stream

      let auth = { put = (fun out (_, digest) -> Buffer.add_string out digest); get = (fun _ _ -> assert false) }
    end

    let auth evi a = auth (Stream.bytes evi) a
    let unauth evi a = unauth (Stream.bytes evi) a
  end

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Stream

      let auth = { put = Buffer.add_string; get = (fun s at -> (String.sub s at 32, at + 32)) }
    end

    let auth evi a = hash (Stream.bytes evi a)

    let unauth evi digest = function
      | item :: unread when hash item = digest -> Some (unread, fst (evi.Stream.get item 0))
      | _ -> None
  end
end

(* Parser combinators in a pair, which give back the bytes that they leave. *)
module Parsers = struct
  include Plain

  let write_int n = string_of_int n ^ " "
  let write_string s = write_int (String.length s) ^ s

  module Writer = struct
    let sum = Writer.sum
    let int = write_int
    let string = write_string
    let auth (_, digest) = string digest
    let pair l r (a, b) = l a ^ r b
  end

  module Prover = struct include Prover module Authenticatable = Writer end

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      let ( let* ) = Option.bind

      let read_int s =
        let* stop = String.index_opt s ' ' in
        let* n = int_of_string_opt (String.sub s 0 stop) in
        Some (n, from (stop + 1) s)

      let read_string s =
        let* size, s = read_int s in
        if size < 0 || String.length s < size then None else Some (String.sub s 0 size, from size s)

      let int = (read_int, write_int)
      let string = (read_string, write_string)
      let auth = string

      let pair (read_l, write_l) (read_r, write_r) =
        ((fun s -> let* a, s = read_l s in let* b, s = read_r s in Some ((a, b), s)), Writer.pair write_l write_r)

      let sum (read_l, write_l) (read_r, write_r) =
        let read s =
          match (Plain.untag 'l' s, Plain.untag 'r' s) with
          | Some s, _ -> let* a, s = read_l s in Some (`left a, s)
          | _, Some s -> let* b, s = read_r s in Some (`right b, s)
          | _ -> None
        in
        (read, Writer.sum write_l write_r)
    end

    let auth (_, write) a = hash (write a)

    let unauth (read, _) digest = function
      | item :: unread when hash item = digest -> ( match read item with Some (a, "") -> Some (unread, a) | _ -> None)
      | _ -> None
  end
end

(* Lengths with seven bits to a byte, low ones first. *)
module With_varints (Reader : sig
  val read : string -> (int * int) option
end) = struct
  let rec write n =
    if n < 128 then String.make 1 (Char.chr n) else String.make 1 (Char.chr (n land 127 lor 128)) ^ write (n lsr 7)

  module Lengths = With_numbers (struct let write = write let read = Reader.read end)
  module Ideal = Ideal

  module Prover = struct
    include Lengths.Prover
    module Authenticatable = struct include Authenticatable let int = Writer.int end
  end

  module Verifier = struct
    include Lengths.Verifier
    module Authenticatable = struct include Authenticatable let int = Codec.int end
  end
end

module Varints = With_varints (struct
  let rec from s at =
    if at >= String.length s then None
    else
      let byte = Char.code s.[at] in
      if byte < 128 then Some (byte, at + 1)
      else match from s (at + 1) with Some (n, stop) -> Some (byte - 128 + (128 * n), stop) | None -> None

  let read s = from s 0
end)

module Shifted_varints = With_varints (struct
  let rec from s at shift sum =
    if at >= String.length s || shift > 56 then None
    else
      let byte = Char.code s.[at] in
      let sum = sum lor ((byte land 127) lsl shift) in
      if byte < 128 then Some (sum, at + 1) else from s (at + 1) (shift + 7) sum

  let read s = from s 0 0 0
end)
