(* The package sha. Its C code checks no length, so what would read outside a string is refused. *)

open Primitives
open Common

open struct
  type context = { incomparable : (unit, unit) finite_map; mutable absorbed : string; mutable is_final : bool }

  let context absorbed = { incomparable = map_empty (); absorbed; is_final = false }
  let absorbed ctx = if ctx.is_final then refuse "a context of sha after its finalize" else ctx.absorbed

  let part s start count =
    if count <= 0 && string_length s < start + count then invalid_arg "substring"
    else if outside (string_length s) start count then refuse "hashing bytes outside a string"
    else string_sub s start count

  let exactly size = function
    | Some raw when string_length raw = size -> raw
    | _ -> refuse "making a digest of sha from a text that does not spell one"

  module Make (A : ALGORITHM) = struct
    (* The map makes comparing it refused. *)
    type t = { incomparable : (unit, unit) finite_map; raw_digest : string }
    type ctx = context

    open struct let digest_of raw_digest = { incomparable = map_empty (); raw_digest } end

    let string s = digest_of (hash A.name A.size s)
    let substring s start count = string (part s start count)
    let to_bin d = d.raw_digest
    let to_hex d = hex d.raw_digest
    let equal a b = a.raw_digest = b.raw_digest
    let init () = context ""
    let copy ctx = context (absorbed ctx)
    let update_string ctx s = ctx.absorbed <- absorbed ctx ^ s
    let update_substring ctx s start count = update_string ctx (part s start count)
    let finalize ctx = let text = absorbed ctx in ctx.is_final <- true; string text
  end
end

module Sha1 = struct
  include Make (struct let name = "sha1" and size = 20 end)

  let of_bin b = { incomparable = map_empty (); raw_digest = exactly 20 (Some (Bytes.to_string b)) }
  let of_hex s = { incomparable = map_empty (); raw_digest = exactly 20 (unhex s) }
end

module Sha256 = struct
  include Make (struct let name = "sha256" and size = 32 end)

  let of_bin b = { incomparable = map_empty (); raw_digest = exactly 32 (Some (Bytes.to_string b)) }
  let of_hex s = { incomparable = map_empty (); raw_digest = exactly 32 (unhex s) }
end

(* Its [of_bin] and [of_hex] are those of [Sha256], and so lose half of a digest. *)
module Sha512 = Make (struct let name = "sha512" and size = 64 end)
