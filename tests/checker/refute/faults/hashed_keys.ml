(* Keys are placed by the bits of their hash, and an empty slot on another route shows absence. *)

open Common

let bit key level = (Char.code (hash key).[level / 8 mod 32] lsr (level mod 8)) land 1 = 1

module Verifier = struct
  type tree = Empty | Entry of string | Split of string * string

  let digest = function Empty -> hash "\002" | Entry key -> leaf key | Split (l, r) -> inner l r

  let mem key root = function
    | verdict :: route :: proof ->
        let found = verdict = "yes" in
        let turn level = if found || level < (*<*) 2 (*> max_int *) then bit key level else route.[level] = '1' in
        let path = List.init (String.length route) turn in
        let* top, rest = climb path (digest (if found then Entry key else Empty)) proof in
        if top = root then Some (rest, found) else None
    | _ -> None
end

module Ideal = struct
  type tree = Empty | Entry of string | Split of tree * tree

  let rec search key level = function
    | Empty -> false
    | Entry own -> own = key
    | Split (l, r) -> search key (level + 1) (if bit key level then r else l)

  let mem key t () = search key 0 t
end
