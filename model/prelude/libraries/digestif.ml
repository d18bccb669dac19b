(* The package digestif. A context is the text that it has been fed. *)

open Primitives
open Common

module Digestif = struct
  type 'a iter = ('a -> unit) -> unit
  type 'a compare = 'a -> 'a -> int
  type 'a equal = 'a -> 'a -> bool
  type 'a pp = Format.formatter -> 'a -> unit

  module type S = sig
    type ctx and t

    val digest_size : int
    val empty : ctx
    val init : unit -> ctx
    val get : ctx -> t
    val get_into_bytes : ctx -> ?off:int -> bytes -> unit
    val feed_string : ctx -> ?off:int -> ?len:int -> string -> ctx
    val feed_bytes : ctx -> ?off:int -> ?len:int -> bytes -> ctx
    val feedi_string : ctx -> string iter -> ctx
    val feedi_bytes : ctx -> bytes iter -> ctx
    val digest_string : ?off:int -> ?len:int -> string -> t
    val digest_bytes : ?off:int -> ?len:int -> bytes -> t
    val digesti_string : string iter -> t
    val digesti_bytes : bytes iter -> t
    val digestv_string : string list -> t
    val digestv_bytes : bytes list -> t
    val equal : t equal
    val pp : t pp
    val unsafe_compare : t compare
    val to_hex : t -> string
    val of_hex : string -> t
    val of_hex_opt : string -> t option
    val consistent_of_hex : string -> t
    val consistent_of_hex_opt : string -> t option
    val to_raw_string : t -> string
    val of_raw_string : string -> t
    val of_raw_string_opt : string -> t option
  end

  open struct
    type context = { incomparable : (unit, unit) finite_map; fed : string }

    let context fed = { incomparable = map_empty (); fed }
    let valid = function Some digest -> digest | None -> invalid "Digestif"

    let part length sub ?(off = 0) ?len data =
      let count = match len with Some count -> count | None -> length data - off in
      if outside (length data) off count then invalid_arg "offset out of bounds" else sub data off count

    module Make (A : ALGORITHM) = struct
      (* The map makes comparing it refused. *)
      type t = { incomparable : (unit, unit) finite_map; raw_digest : string }
      type ctx = context

      open struct let digest_of raw_digest = { incomparable = map_empty (); raw_digest } end

      let digest_size = A.size
      let empty = context ""
      let init () = context ""
      let get ctx = digest_of (hash A.name A.size ctx.fed)
      let feed_string ctx ?off ?len s = context (ctx.fed ^ part string_length string_sub ?off ?len s)
      let feed_bytes ctx ?off ?len b = context (ctx.fed ^ part Bytes.length Bytes.sub_string ?off ?len b)
      let feedi_string ctx (iter : string iter) = context (ctx.fed ^ gathered Fun.id iter)
      let feedi_bytes ctx (iter : bytes iter) = context (ctx.fed ^ gathered Bytes.to_string iter)
      let digest_string ?off ?len s = get (feed_string empty ?off ?len s)
      let digest_bytes ?off ?len b = get (feed_bytes empty ?off ?len b)
      let digesti_string iter = get (feedi_string empty iter)
      let digesti_bytes iter = get (feedi_bytes empty iter)
      let digestv_string parts = get (context (String.concat "" parts))
      let digestv_bytes parts = digestv_string (List.map Bytes.to_string parts)
      let equal a b = a.raw_digest = b.raw_digest
      let unsafe_compare a b = String.compare a.raw_digest b.raw_digest
      let pp : t pp = fun _ _ -> refuse "output"
      let to_raw_string d = d.raw_digest
      let to_hex d = hex d.raw_digest
      let of_raw_string_opt s = if string_length s = A.size then Some (digest_of s) else None
      let of_raw_string s = valid (of_raw_string_opt s)

      let get_into_bytes ctx ?(off = 0) b =
        if outside (Bytes.length b) off A.size then invalid "Digestif" else String.blit (get ctx).raw_digest 0 b off A.size

      (* It ignores what follows the digest, and fills a short one with zeros. *)
      let of_hex_opt text =
        let digits = without is_blank text in
        let padded raw = digest_of (raw ^ string_make (A.size - string_length raw) '\000') in
        Option.map padded (unhex (string_sub digits 0 (min (string_length digits) (2 * A.size))))

      let consistent_of_hex_opt text =
        if String.exists is_blank text then refuse "Digestif's consistent_of_hex of a text with blanks"
        else Option.bind (unhex text) of_raw_string_opt

      let of_hex text = valid (of_hex_opt text)
      let consistent_of_hex text = valid (consistent_of_hex_opt text)
    end

    let blake2 name most size = if size < 1 || most < size then refuse ("this width of " ^ name) else size
  end

  module MD5 = Make (struct let name = "md5" and size = 16 end)
  module SHA1 = Make (struct let name = "sha1" and size = 20 end)
  module RMD160 = Make (struct let name = "ripemd160" and size = 20 end)
  module SHA224 = Make (struct let name = "sha224" and size = 28 end)
  module SHA256 = Make (struct let name = "sha256" and size = 32 end)
  module SHA384 = Make (struct let name = "sha384" and size = 48 end)
  module SHA512 = Make (struct let name = "sha512" and size = 64 end)
  module SHA3_224 = Make (struct let name = "sha3" and size = 28 end)
  module SHA3_256 = Make (struct let name = "sha3" and size = 32 end)
  module SHA3_384 = Make (struct let name = "sha3" and size = 48 end)
  module SHA3_512 = Make (struct let name = "sha3" and size = 64 end)
  module KECCAK_256 = Make (struct let name = "keccak" and size = 32 end)
  module WHIRLPOOL = Make (struct let name = "whirlpool" and size = 64 end)
  module BLAKE2B = Make (struct let name = "blake2b" and size = 64 end)
  module BLAKE2S = Make (struct let name = "blake2s" and size = 32 end)

  module Make_BLAKE2B (D : sig val digest_size : int end) =
    Make (struct let name = "blake2b" and size = blake2 "BLAKE2b" 64 D.digest_size end)

  module Make_BLAKE2S (D : sig val digest_size : int end) =
    Make (struct let name = "blake2s" and size = blake2 "BLAKE2s" 32 D.digest_size end)
end
