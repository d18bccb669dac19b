(* The prover gives up on a key of a trie after a fixed number of steps. *)

let rest key = Common.drop 1 key

module Prover = struct
  type trie = Value of int | Edges of (char * (trie * string)) list

  let limit = (*<*) 10 (*> max_int *)

  let rec walk steps key (t, _) =
    match t with
    | Value _ -> key = ""
    | Edges edges when key <> "" && steps < limit ->
        Option.fold ~none:false ~some:(walk (steps + 1) (rest key)) (List.assoc_opt key.[0] edges)
    | Edges _ -> false

  let find key t () = if walk 0 key t then ([ "found" ], ()) else ([], ())
end

module Verifier = struct
  type trie = Value of int | Edges of (char * string) list

  let digest = function Value n -> Common.leaf (string_of_int n) | Edges edges -> Common.hash (String.concat "" (List.map snd edges))
  let find (_ : string) (_ : string) = function "found" :: rest -> Some (rest, ()) | _ -> None
end

module Ideal = struct
  type trie = Value of int | Edges of (char * trie) list

  let rec has key = function
    | Value _ -> key = ""
    | Edges edges -> key <> "" && Option.fold ~none:false ~some:(has (rest key)) (List.assoc_opt key.[0] edges)

  let find (_ : string) (_ : trie) () = ()
end
