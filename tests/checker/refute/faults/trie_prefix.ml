(* An edge of a trie is skipped by its length, and its letters are not compared with the key. *)

open Common

let edge label child = hash ("e" ^ child ^ label)
let value v = hash ("v" ^ v)
let starts label key = String.length label <= String.length key && String.sub key 0 (String.length label) = label

module Verifier = struct
  type trie = Value of string | Edge of string * string

  let digest = function Value v -> value v | Edge (label, child) -> edge label child

  let rec lookup key expected proof =
    let* node, rest = next proof in
    let* () = check (hash node = expected && node <> "") in
    if node.[0] = 'v' then Some (rest, if key = "" then Some (drop 1 node) else None)
    else
      let label = drop 33 node in
      if (*<*) String.length label <= String.length key (*> starts label key *) then
        lookup (drop (String.length label) key) (String.sub node 1 32) rest
      else Some (rest, None)
end

module Ideal = struct
  type trie = Value of string | Edge of string * trie

  let rec lookup key t () =
    match t with
    | Value v -> if key = "" then Some v else None
    | Edge (label, t) -> if starts label key then lookup (drop (String.length label) key) t () else None
end
