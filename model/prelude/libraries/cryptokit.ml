(* The hashes of the package cryptokit, and its hexadecimal encoder. Each object is a record here. *)

open Primitives
open Common

open struct
  (* OCaml compares objects by their identities. The functions make that unsupported. *)
  type hasher = { incomparable : unit -> unit; name : string; size : int; mutable added : string; mutable is_spent : bool }
  type encoder = { encode : string -> string; mutable is_wiped : bool }

  let hasher name size () = { incomparable = ignore; name; size; added = ""; is_spent = false }
  let added h = if h.is_spent then refuse "a hash of Cryptokit after its result or its wipe" else h.added

  let sized name is_offered bits =
    if is_offered then hasher name (bits / 8) () else refuse ("this width of " ^ name ^ " in Cryptokit")

  let is_standard bits = bits = 224 || bits = 256 || bits = 384 || bits = 512
  let is_up_to most bits = 8 <= bits && bits <= most && bits mod 8 = 0
end

(* [h#add_string] is [Methods.add_string h]. *)
module Methods = struct
  let add_string h s = h.added <- added h ^ s
  let add_char h c = add_string h (string_make 1 c)
  let add_byte h n = add_string h (byte n)
  let wipe h = h.is_spent <- true
  let result h = let text = added h in wipe h; hash h.name h.size text

  let add_substring h b start count =
    if outside (Bytes.length b) start count then invalid "Cryptokit" else add_string h (Bytes.sub_string b start count)

  let hash_size h =
    if h.name = "sha224" || h.name = "ripemd160" then refuse "the hash_size of SHA-224 or RIPEMD-160, which Cryptokit has wrong"
    else h.size
end

module Cryptokit = struct
  type hash = hasher
  type transform = encoder

  let hash_string h s = Methods.add_string h s; Methods.result h
  let string_equal = String.equal

  let transform_string t s =
    if t.is_wiped then refuse "a transform of Cryptokit after its wipe" else (t.is_wiped <- true; t.encode s)

  module Hexa = struct
    let encode () = { encode = hex; is_wiped = false }
  end

  module Hash = struct
    let md5 = hasher "md5" 16
    let sha1 = hasher "sha1" 20
    let ripemd160 = hasher "ripemd160" 20
    let sha224 = hasher "sha224" 28
    let sha256 = hasher "sha256" 32
    let sha384 = hasher "sha384" 48
    let sha512 = hasher "sha512" 64
    let blake2b512 = hasher "blake2b" 64
    let blake2s256 = hasher "blake2s" 32
    let sha2 bits = sized ("sha" ^ string_of_int bits) (is_standard bits) bits
    let sha3 bits = sized "sha3" (is_standard bits) bits
    let keccak bits = sized "keccak" (is_standard bits) bits
    let blake2b bits = sized "blake2b" (is_up_to 512 bits) bits
    let blake2s bits = sized "blake2s" (is_up_to 256 bits) bits
  end
end
