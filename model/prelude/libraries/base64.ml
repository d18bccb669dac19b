(* The package base64. *)

open Primitives
open Common

open struct
  type table = { incomparable : (unit, unit) finite_map; letters : string }

  let rec encoded pad letters s =
    let count = min 3 (string_length s) in
    if count = 0 then ""
    else
      let at i = if i < count then Char.code s.[i] else 0 in
      let bits = (0x10000 * at 0) + (0x100 * at 1) + at 2 in
      let letter weight = string_sub letters (bits / weight mod 64) 1 in
      string_sub (letter 0x40000 ^ letter 0x1000 ^ letter 0x40 ^ letter 1) 0 (count + 1)
      ^ string_make (if pad then 3 - count else 0) '='
      ^ encoded pad letters (suffix s count)

  let rec unpadded s = if String.ends_with ~suffix:"=" s then unpadded (string_sub s 0 (string_length s - 1)) else s

  (* Bits that fill no byte are dropped, whatever they are. More padding may follow a group that is all padding, and
     without [pad] any short group. *)
  let rec decoded pad letters s =
    let count = min 4 (string_length s) in
    let group = unpadded (string_sub s 0 count) and rest = suffix s count in
    if s = "" then Some ""
    else if (pad && count < 4) || not (String.for_all (String.contains letters) group) then None
    else
      let at i = if i < string_length group then String.rindex letters group.[i] else 0 in
      let bits = (0x40000 * at 0) + (0x1000 * at 1) + (0x40 * at 2) + at 3 in
      let front = string_sub (byte (bits / 0x10000) ^ byte (bits / 0x100) ^ byte bits) 0 (max 0 (string_length group - 1)) in
      if string_length group = 4 then Option.map (( ^ ) front) (decoded pad letters rest)
      else if rest = "" || ((group = "" || not pad) && unpadded rest = "") then Some front
      else None
end

module Base64 = struct
  type alphabet = table

  let make_alphabet letters =
    if string_length letters <> 64 || String.contains letters '=' then invalid "Base64"
    else { incomparable = map_empty (); letters }

  let default_alphabet = make_alphabet "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
  let uri_safe_alphabet = make_alphabet (string_sub default_alphabet.letters 0 62 ^ "-_")
  let alphabet table = table.letters
  let length_alphabet (_ : alphabet) = 64

  open struct
    let convert how ?(pad = true) ?(alphabet = default_alphabet) ?(off = 0) ?len s =
      let count = match len with Some count -> count | None -> string_length s - off in
      match if outside (string_length s) off count then None else how pad alphabet.letters (string_sub s off count) with
      | Some (text : string) -> Ok text
      | None -> Error (`Msg (unspecified "the text of an error of Base64" : string))

    let valid = function Ok text -> text | Error (`Msg text) -> invalid_arg text
  end

  let encode_string ?(pad = true) ?(alphabet = default_alphabet) s = encoded pad alphabet.letters s
  let encode ?pad ?alphabet ?off ?len s = convert (fun pad letters s -> Some (encoded pad letters s)) ?pad ?alphabet ?off ?len s
  let decode ?pad ?alphabet ?off ?len s = convert decoded ?pad ?alphabet ?off ?len s
  let encode_exn ?pad ?alphabet ?off ?len s = valid (encode ?pad ?alphabet ?off ?len s)
  let decode_exn ?pad ?alphabet ?off ?len s = valid (decode ?pad ?alphabet ?off ?len s)
end
