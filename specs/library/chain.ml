(* A hash chain. The proof of the latest entries holds at most one digest: the verifier computes those after it. *)

(* A proof is the entries, newest first, then the digest of what is older, or [at_start] if the chain ran out. *)
let entry_item entry = "+" ^ entry
let at_start = ""

module Ideal = struct
  type chain = Start | Link of string * chain

  let append entry older = Link (entry, older)

  let rec latest count chain () =
    match chain with Link (entry, older) when count > 0 -> entry :: latest (count - 1) older () | _ -> []
end

module Verifier = struct
  type chain = Start | Link of string * string

  let hash text = Sha256.to_bin (Sha256.string text)

  (* The digest goes before the entry: its length is fixed, so the text splits in one way only. *)
  let digest = function Start -> hash "\x00" | Link (entry, older) -> hash ("\x01" ^ older ^ entry)
  let append entry older = digest (Link (entry, older))

  let rec rebuild count = function
    | older :: rest when count <= 0 -> if String.length older = 32 then Some (older, [], rest) else None
    | item :: rest when item = at_start -> Some (digest Start, [], rest)
    | item :: rest when item.[0] = '+' -> (
        let entry = String.sub item 1 (String.length item - 1) in
        match rebuild (count - 1) rest with
        | Some (older, entries, rest) -> Some (append entry older, entry :: entries, rest)
        | None -> None)
    | _ -> None

  let latest count head proof =
    match rebuild count proof with Some (top, entries, rest) when top = head -> Some (rest, entries) | _ -> None
end

module Prover = struct
  type chain = Start | Link of string * (chain * string)

  let append entry older = (Link (entry, older), Verifier.append entry (snd older))

  let rec latest count chain () =
    match fst chain with
    | _ when count <= 0 -> ([ snd chain ], [])
    | Start -> ([ at_start ], [])
    | Link (entry, older) ->
        let items, entries = latest (count - 1) older () in
        (entry_item entry :: items, entry :: entries)
end
