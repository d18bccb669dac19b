(* A leaf hashes its key and its value with nothing between them. *)

open Common

type entry = { key : string; value : string }

let digest e = hash ((*<*) e.key (*> hash e.key *) ^ e.value)

module Verifier = struct
  type nonrec entry = entry = { key : string; value : string }

  let lookup key root proof =
    let* value, rest = next proof in
    let* () = check (digest { key; value } = root) in
    Some (rest, Some value)
end

module Ideal = struct
  type nonrec entry = entry = { key : string; value : string }

  let lookup key e () = if e.key = key then Some e.value else None
end
