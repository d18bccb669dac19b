(* The hashes of the standard library. *)

open Primitives
open Common

module Digest = struct
  open struct
    module Make (A : ALGORITHM) = struct
      type t = string

      external compare : string -> string -> int = "%compare"
      external equal : string -> string -> bool = "%equal"

      let hash_length = A.size
      let string s = hash A.name A.size s
      let bytes b = string (Bytes.to_string b)
      let to_hex d = if string_length d = A.size then hex d else invalid_arg "Digest.to_hex"
      let of_hex s = match unhex s with Some d when string_length d = A.size -> d | _ -> invalid "Digest.of_hex"

      let substring s start count =
        if outside (string_length s) start count then invalid_arg "Digest.substring" else string (string_sub s start count)

      let subbytes b start count =
        if outside (Bytes.length b) start count then invalid "Digest.subbytes" else string (Bytes.sub_string b start count)
    end
  end

  module MD5 = Make (struct let name = "md5" and size = 16 end)
  module BLAKE128 = Make (struct let name = "blake2b" and size = 16 end)
  module BLAKE256 = Make (struct let name = "blake2b" and size = 32 end)
  module BLAKE512 = Make (struct let name = "blake2b" and size = 64 end)

  type t = string

  external compare : string -> string -> int = "%compare"
  external equal : string -> string -> bool = "%equal"

  let string = MD5.string and bytes = MD5.bytes and substring = MD5.substring and subbytes = MD5.subbytes
  let to_hex = MD5.to_hex and of_hex = MD5.of_hex and from_hex = MD5.of_hex
end
