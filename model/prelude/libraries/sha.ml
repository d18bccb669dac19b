module Sha256 = struct
  type t = { incomparable : (unit, unit) finite_map; raw_digest : string }
  type ctx = { mutable absorbed : unit -> string }

  let string s = { incomparable = map_empty (); raw_digest = hash "sha256" 32 s }
  let to_bin digest = digest.raw_digest
  let to_hex digest = hex digest.raw_digest
  let equal a b = a.raw_digest = b.raw_digest

  open struct
    let part s start count =
      if count <= 0 && string_length s < start + count then invalid_arg "substring"
      else if outside (string_length s) start count then refuse "hashing bytes outside a string"
      else string_sub s start count
  end

  let substring s start count = string (part s start count)
  let init () = { absorbed = (fun () -> "") }
  let copy ctx = { absorbed = ctx.absorbed }
  let update_string ctx s = let text = ctx.absorbed () ^ s in ctx.absorbed <- (fun () -> text)
  let update_substring ctx s start count = update_string ctx (part s start count)

  let finalize ctx =
    let text = ctx.absorbed () in
    ctx.absorbed <- (fun () -> refuse "a Sha256 context after its finalize");
    string text
end
