(* A node hashes its children in a row, and the place among them is not tied to the index. *)

open Common

module Verifier = struct
  type tree = Item of string | Row of string list

  let digest = function Item item -> leaf item | Row children -> hash (String.concat "" ("\001" :: children))

  let rec rebuild path proof =
    match (path, proof) with
    | [], item :: rest -> Some (leaf item, item, rest)
    | index :: path, before :: after :: proof ->
        let fits = (*<*) String.length before = 32 * index (*> String.length before mod 32 = 0 && String.length before / 32 = index *) in
        let* below, item, rest = if fits then rebuild path proof else None in
        Some (digest (Row [ before; below; after ]), item, rest)
    | _ -> None

  let get path root proof =
    let* top, item, rest = rebuild path proof in
    if top = root then Some (rest, Some item) else None
end

module Ideal = struct
  type tree = Item of string | Row of tree list

  let rec get path t () =
    match (path, t) with
    | [], Item item -> Some item
    | index :: path, Row children when index >= 0 ->
        Option.bind (List.nth_opt children index) (fun child -> get path child ())
    | _ -> None
end
