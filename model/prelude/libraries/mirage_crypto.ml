(* The hashes of the package mirage-crypto, which left it in 1.0. A state is the text that it has been fed. *)

open Primitives
open Common

module Mirage_crypto = struct
  module Hash = struct
    type digest = Cstruct.t
    type 'a iter = ('a -> unit) -> unit
    type hash = [ `MD5 | `SHA1 | `SHA224 | `SHA256 | `SHA384 | `SHA512 ]

    module type S = sig
      type t

      val digest_size : int
      val empty : t
      val feed : t -> Cstruct.t -> t
      val feedi : t -> Cstruct.t iter -> t
      val get : t -> digest
      val digest : Cstruct.t -> digest
      val digesti : Cstruct.t iter -> digest
    end

    open struct
      type state = { incomparable : (unit, unit) finite_map; fed : string }

      let state fed = { incomparable = map_empty (); fed }
      let text (data : Cstruct.t) = Cstruct.to_string data
      let hashed (name, size) s = Cstruct.of_string (hash name size s)

      let algorithm = function
        | `MD5 -> ("md5", 16)
        | `SHA1 -> ("sha1", 20)
        | `SHA224 -> ("sha224", 28)
        | `SHA256 -> ("sha256", 32)
        | `SHA384 -> ("sha384", 48)
        | `SHA512 -> ("sha512", 64)

      module Make (A : sig val chosen : hash end) = struct
        type t = state

        open struct let algorithm = algorithm A.chosen end

        let digest_size = snd algorithm
        let empty = state ""
        let feed t data = state (t.fed ^ text data)
        let feedi t (iter : Cstruct.t iter) = state (t.fed ^ gathered text iter)
        let get t = hashed algorithm t.fed
        let digest data = get (feed empty data)
        let digesti iter = get (feedi empty iter)
      end
    end

    module MD5 = Make (struct let chosen = `MD5 end)
    module SHA1 = Make (struct let chosen = `SHA1 end)
    module SHA224 = Make (struct let chosen = `SHA224 end)
    module SHA256 = Make (struct let chosen = `SHA256 end)
    module SHA384 = Make (struct let chosen = `SHA384 end)
    module SHA512 = Make (struct let chosen = `SHA512 end)

    let hashes : hash list = [ `MD5; `SHA1; `SHA224; `SHA256; `SHA384; `SHA512 ]
    let digest_size chosen = snd (algorithm chosen)
    let digest chosen data = hashed (algorithm chosen) (text data)
    let digesti chosen (iter : Cstruct.t iter) = hashed (algorithm chosen) (gathered text iter)
  end
end
