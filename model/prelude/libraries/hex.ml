(* The package hex. *)

open Primitives
open Common

module Hex = struct
  type t = [ `Hex of string ]

  let show (`Hex digits : t) = digits
  let pp (_ : Format.formatter) (_ : t) : unit = refuse "output"
  let of_string ?ignore s : t = `Hex (hex (match ignore with None -> s | Some chars -> without (fun c -> List.mem c chars) s))
  let to_string t = match unhex (show t) with Some s -> s | None -> invalid "Hex"
  let of_char c = let digits = hex (string_make 1 c) in (digits.[0], digits.[1])
  let to_char high low = (to_string (`Hex (string_make 1 high ^ string_make 1 low))).[0]
  let of_bytes ?ignore b = of_string ?ignore (Bytes.to_string b)
  let to_bytes t = Bytes.of_string (to_string t)
  let of_cstruct ?ignore data = of_string ?ignore (Cstruct.to_string data)
  let to_cstruct t = Cstruct.of_string (to_string t)
end
