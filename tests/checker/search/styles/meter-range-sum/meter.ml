(* Meter readings in a segment tree. A span knows its first and last day and its sum,
   so the sum over a period opens only the spans that straddle one of its ends. *)

type info = { first : int; last : int; sum : int }

let sha s = Sha256.to_hex (Sha256.string s)
let hash_day day used = sha (Printf.sprintf "day %d %d" day used)
let hash_span i l r = sha (Printf.sprintf "span %d %d %d %s %s" i.first i.last i.sum l r)

let overlap lo hi i =
  if i.last < lo || hi < i.first then `Outside else if lo <= i.first && i.last <= hi then `Inside else `Partial

let single lo hi day used = if lo <= day && day <= hi then used else 0

module Ideal = struct
  type tree = Day of int * int | Span of info * tree * tree

  let rec usage lo hi t () =
    match t with
    | Day (day, used) -> single lo hi day used
    | Span (i, l, r) -> (
        match overlap lo hi i with `Outside -> 0 | `Inside -> i.sum | `Partial -> usage lo hi l () + usage lo hi r ())
end

module Prover = struct
  type tree = Day of int * int | Span of info * (tree * string) * (tree * string)

  let rec usage lo hi (t, _) () =
    match t with
    | Day (day, used) -> ([ "D"; string_of_int day; string_of_int used ], single lo hi day used)
    | Span (i, l, r) -> (
        let here = ("S" :: List.map string_of_int [ i.first; i.last; i.sum ]) @ [ snd l; snd r ] in
        match overlap lo hi i with
        | `Outside -> (here, 0)
        | `Inside -> (here, i.sum)
        | `Partial ->
            let left, a = usage lo hi l () in
            let right, b = usage lo hi r () in
            (here @ left @ right, a + b))
end

module Verifier = struct
  type tree = Day of int * int | Span of info * string * string

  let ( let* ) = Option.bind
  let digest = function Day (day, used) -> hash_day day used | Span (i, l, r) -> hash_span i l r

  let parse = function
    | "D" :: day :: used :: rest ->
        let* day = int_of_string_opt day in
        let* used = int_of_string_opt used in
        Some (Day (day, used), rest)
    | "S" :: first :: last :: sum :: l :: r :: rest when String.length l = 64 && String.length r = 64 ->
        let* first = int_of_string_opt first in
        let* last = int_of_string_opt last in
        let* sum = int_of_string_opt sum in
        Some (Span ({ first; last; sum }, l, r), rest)
    | _ -> None

  let rec usage lo hi root items =
    let* node, items = parse items in
    if digest node <> root then None
    else
      match node with
      | Day (day, used) -> Some (items, single lo hi day used)
      | Span (i, l, r) -> (
          match overlap lo hi i with
          | `Outside -> Some (items, 0)
          | `Inside -> Some (items, i.sum)
          | `Partial ->
              let* items, a = usage lo hi l items in
              let* items, b = usage lo hi r items in
              Some (items, a + b))
end
