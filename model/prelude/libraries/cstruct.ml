(* The package cstruct: views of a buffer that they share. *)

open Primitives
open Common

open struct
  type storage = { incomparable : (unit, unit) finite_map; store : bytes }
end

module Cstruct = struct
  type buffer = storage
  type t = { buffer : buffer; off : int; len : int }
  type byte = char and uint8 = int and uint16 = int and uint32 = int32 and uint64 = int64

  open struct
    let viewing store = { buffer = { incomparable = map_empty (); store }; off = 0; len = Bytes.length store }
    let holding text = viewing (Bytes.of_string text)
    let check length start count = if outside length start count then invalid "Cstruct"
    let allocated n = if n < 0 then invalid "Cstruct" else if max_string_length < n then refuse "a Cstruct so long" else n

    (* The place in the buffer of [count] bytes from [start] on. *)
    let at t start count = check t.len start count; t.off + start
    let get_by read size t i = read t.buffer.store (at t i size)
    let set_by write size t i x = write t.buffer.store (at t i size) x
    let put t start text = String.blit text 0 t.buffer.store (at t start (string_length text)) (string_length text)
    let of_part s start count = check (string_length s) start count; string_sub s start count
    let of_bytes_part b start count = check (Bytes.length b) start count; Bytes.sub_string b start count

    (* A proof that a call ends has no bound on lengths, so the whole of a text is taken without a sum that may wrap. *)
    let part length sub ?(off = 0) ?len data =
      sub data off (match len with Some count -> count | None -> if off = 0 then length data else length data - off)

    let copied (allocator : (int -> t) option) text =
      if Option.is_some allocator then refuse "the allocator of a Cstruct" else holding text
  end

  let empty = holding ""
  let create n = viewing (Bytes.make (allocated n) '\000')
  let create_unsafe n = viewing (Bytes.create (allocated n))
  let length t = t.len
  let is_empty t = t.len = 0
  let byte = Char.chr and byte_to_int = Char.code
  let sub t start count = { t with off = at t start count; len = count }
  let shift t count = sub t count (t.len - count)
  let split ?(start = 0) t count = let front = sub t start count in (front, shift t (start + count))
  let copy t start count = Bytes.sub_string t.buffer.store (at t start count) count
  let to_string ?off ?len t = part length copy ?off ?len t
  let to_bytes ?off ?len t = Bytes.of_string (to_string ?off ?len t)
  let of_string ?allocator ?off ?len s = copied allocator (part string_length of_part ?off ?len s)
  let of_bytes ?allocator ?off ?len b = copied allocator (part Bytes.length of_bytes_part ?off ?len b)
  let blit t start target at count = put target at (copy t start count)
  let blit_from_string s start target at count = put target at (of_part s start count)
  let blit_from_bytes b start target at count = put target at (of_bytes_part b start count)

  let blit_to_bytes t start b at count =
    check (Bytes.length b) at count;
    String.blit (copy t start count) 0 b at count

  let memset t n = put t 0 (string_make t.len (Char.chr (n land 255)))
  let compare a b = if a.len = b.len then compare (to_string a) (to_string b) else compare a.len b.len
  let equal a b = to_string a = to_string b
  let lenv parts = List.fold_left (fun total t -> total + t.len) 0 parts
  let rec copyv = function [] -> "" | t :: rest -> to_string t ^ copyv rest
  let append a b = holding (to_string a ^ to_string b)
  let concat = function [ only ] -> only | parts -> holding (copyv parts)
  let rev t = holding (String.fold_left (fun later c -> string_make 1 c ^ later) "" (to_string t))

  let of_hex ?off ?len s =
    match unhex (without is_blank (part string_length of_part ?off ?len s)) with
    | Some text -> holding text
    | None -> invalid "Cstruct"

  let get_char = get_by Bytes.get 1 and set_char = set_by Bytes.set 1
  let get_uint8 = get_by Bytes.get_uint8 1 and set_uint8 = set_by Bytes.set_uint8 1
  let get = get_char and get_byte = get_uint8

  module BE = struct
    let get_uint16 = get_by Bytes.get_uint16_be 2 and set_uint16 = set_by Bytes.set_uint16_be 2
    let get_uint32 = get_by Bytes.get_int32_be 4 and set_uint32 = set_by Bytes.set_int32_be 4
    let get_uint64 = get_by Bytes.get_int64_be 8 and set_uint64 = set_by Bytes.set_int64_be 8
  end

  module LE = struct
    let get_uint16 = get_by Bytes.get_uint16_le 2 and set_uint16 = set_by Bytes.set_uint16_le 2
    let get_uint32 = get_by Bytes.get_int32_le 4 and set_uint32 = set_by Bytes.set_int32_le 4
    let get_uint64 = get_by Bytes.get_int64_le 8 and set_uint64 = set_by Bytes.set_int64_le 8
  end
end
