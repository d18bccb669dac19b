(* A trie as lists of alternatives: an edge has a letter, what lies below it, and the next alternative. *)

let drop = Wire.from
let has key at letter = at < String.length key && key.[at] = letter

module Prover = struct
  type trie = Nil | Value of string * (trie * string) | Edge of char * (trie * string) * (trie * string)

  let rec walk key at (t, _) sent =
    match t with
    | Nil -> (List.rev ("N" :: sent), None)
    | Value (value, (_, next)) when at = String.length key -> (List.rev (("F" ^ next ^ value) :: sent), Some value)
    | Value (value, next) -> walk key at next (("V" ^ value) :: sent)
    | Edge (letter, below, next) ->
        let edge (_, other) = Printf.sprintf "E%c%s" letter other :: sent in
        if has key at letter then walk key (at + 1) below (edge next) else walk key at next (edge below)

  let find key t () = walk key 0 t []
end

module Verifier = struct
  type trie = Nil | Value of string * string | Edge of char * string * string
  type outcome = { top : string; answer : string option; unread : string list }

  let digest = function
    | Nil -> Kit.hash "n"
    | Value (value, next) -> Kit.hash ("v" ^ next ^ value)
    | Edge (letter, below, next) -> Kit.hash ("e" ^ String.make 1 letter ^ below ^ next)

  let under parent = Result.map (fun found -> { found with top = digest (parent found.top) })

  let rec rebuild ~key ~at = function
    | [] | "" :: _ -> Error "no item"
    | item :: unread -> (
        let size = String.length item and ended = at = String.length key in
        match item.[0] with
        | 'N' when size = 1 -> Ok { top = digest Nil; answer = None; unread }
        | 'F' when ended && size >= 33 ->
            let value = drop 33 item in
            Ok { top = digest (Value (value, String.sub item 1 32)); answer = Some value; unread }
        | 'V' when not ended -> rebuild ~key ~at unread |> under (fun next -> Value (drop 1 item, next))
        | 'E' when size = 34 ->
            let letter = item.[1] and other = drop 2 item in
            if has key at letter then rebuild ~key ~at:(at + 1) unread |> under (fun d -> Edge (letter, d, other))
            else rebuild ~key ~at unread |> under (fun d -> Edge (letter, other, d))
        | _ -> Error "bad item")

  let find key root proof =
    match rebuild ~key ~at:0 proof with Ok { top; answer; unread } when top = root -> Some (unread, answer) | _ -> None
end

module Reference = struct
  type trie = Nil | Value of string * trie | Edge of char * trie * trie

  let rec search key at = function
    | Nil -> None
    | Value (value, next) -> if at = String.length key then Some value else search key at next
    | Edge (letter, below, next) -> if has key at letter then search key (at + 1) below else search key at next

  let find key t () = search key 0 t
end
