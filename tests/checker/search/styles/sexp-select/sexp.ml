(* S-expressions whose sub-terms are hashed. [select] follows a list of positions, and gives the sub-term there. *)

let sha s = Cstruct.to_string (Mirage_crypto.Hash.digest `SHA256 (Cstruct.of_string s))
let atom_hash text = sha ("a" ^ text)
let list_hash children = sha (List.fold_left ( ^ ) "l" children)
let nth items i = if i < 0 then None else List.nth_opt items i

module Ideal = struct
  type sexp = Atom of string | List of sexp list

  let select path sexp () =
    List.fold_left
      (fun current i -> match current with Some (List children) -> nth children i | _ -> None)
      (Some sexp) path
end

module Prover = struct
  type sexp = Atom of string | List of (sexp * string) list

  let rec select path sexp () =
    match (path, fst sexp) with
    | [], _ -> ([], Some sexp)
    | _ :: _, Atom text -> ([ "atom"; text ], None)
    | i :: path, List children -> (
        let shown = ("(" :: List.map snd children) @ [ ")" ] in
        match nth children i with
        | None -> (shown, None)
        | Some child ->
            let items, result = select path child () in
            (shown @ items, result))
end

module Verifier = struct
  type sexp = Atom of string | List of string list

  let digest = function Atom text -> atom_hash text | List children -> list_hash children

  let rec until_close = function
    | ")" :: rest -> Some ([], rest)
    | h :: rest when String.length h = 32 -> Option.map (fun (hs, rest) -> (h :: hs, rest)) (until_close rest)
    | _ -> None

  let rec select path root items =
    match (path, items) with
    | [], _ -> Some (items, Some root)
    | _, "atom" :: text :: rest when atom_hash text = root -> Some (rest, None)
    | i :: path, "(" :: rest -> (
        match until_close rest with
        | Some (children, rest) when list_hash children = root -> (
            match nth children i with Some child -> select path child rest | None -> Some (rest, None))
        | _ -> None)
    | _ -> None
end
