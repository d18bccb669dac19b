(* Events in a tree split by time. A query returns every event in a window, in order, and none can be left out. *)

let sha s = Sha256.to_bin (Sha256.string s)
let hash_event time text = sha (Printf.sprintf "E%d %s" time text)
let hash_split pivot before after = sha (Printf.sprintf "S%d %s%s" pivot before after)

type window = { from : int; until : int }

let inside w time = w.from <= time && time < w.until

module Ideal = struct
  type log = Event of int * string | Split of int * log * log

  let rec between w log () =
    match log with
    | Event (time, text) -> if inside w time then [ (time, text) ] else []
    | Split (pivot, before, after) ->
        (if w.from < pivot then between w before () else []) @ if pivot < w.until then between w after () else []
end

module Prover = struct
  type log = Event of int * string | Split of int * (log * string) * (log * string)

  let between w log () =
    let items = ref [] and found = ref [] in
    let send xs = items := List.rev_append xs !items in
    let rec visit (log, _) =
      match log with
      | Event (time, text) ->
          send [ "event"; string_of_int time; text ];
          if inside w time then found := (time, text) :: !found
      | Split (pivot, before, after) ->
          send [ "split"; string_of_int pivot; snd before; snd after ];
          if w.from < pivot then visit before;
          if pivot < w.until then visit after
    in
    visit log;
    (List.rev !items, List.rev !found)
end

module Verifier = struct
  type log = Event of int * string | Split of int * string * string

  let digest = function Event (time, text) -> hash_event time text | Split (p, b, a) -> hash_split p b a

  let rec collect w expected (items, found) =
    match items with
    | "event" :: time :: text :: items ->
        let time = int_of_string time in
        if hash_event time text <> expected then failwith "event does not match";
        (items, if inside w time then (time, text) :: found else found)
    | "split" :: pivot :: before :: after :: items ->
        let pivot = int_of_string pivot in
        if String.length before <> 32 || hash_split pivot before after <> expected then failwith "split does not match";
        let state = (items, found) in
        let state = if w.from < pivot then collect w before state else state in
        if pivot < w.until then collect w after state else state
    | _ -> failwith "unexpected item"

  let between w root items =
    match collect w root (items, []) with
    | rest, found -> Some (rest, List.rev found)
    | exception Failure _ -> None
end
