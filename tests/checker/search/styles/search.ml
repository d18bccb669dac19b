(* Lookup in a search tree with its bindings in the leaves. Each level sends its pivot and the other child. *)

open Wire.Codec

let binding = pair string int
let node = sum binding (pair string (pair auth auth))
let item = sum binding (pair string string)

module Prover (K : Kit.PROVER) = struct
  type tree = [ `left of string * int | `right of string * (tree K.auth * tree K.auth) ]

  let ( let* ) = K.bind

  let rec lookup key ((t, _) : tree K.auth) =
    match t with
    | `left (own, value) ->
        let* () = K.emit (item.write (`left (own, value))) in
        K.return (if own = key then Some value else None)
    | `right (pivot, (l, r)) ->
        let next, (_, other) = if String.compare key pivot < 0 then (l, r) else (r, l) in
        let* () = K.emit (item.write (`right (pivot, other))) in
        lookup key next
end

module Verifier (K : Kit.VERIFIER) = struct
  type tree = [ `left of string * int | `right of string * (tree K.auth * tree K.auth) ]

  let ( let* ) = K.bind
  let digest (t : tree) = Kit.hash (node.write t)

  let rec rebuild key =
    let* text = K.next in
    match item.read text with
    | None -> K.reject
    | Some (`left (own, value)) -> K.return (digest (`left (own, value)), List.assoc_opt key [ (own, value) ])
    | Some (`right (pivot, other)) ->
        let* below, answer = rebuild key in
        let children = if key >= pivot then (other, below) else (below, other) in
        K.return (digest (`right (pivot, children)), answer)

  let lookup key root =
    let* top, answer = rebuild key in
    if top = root then K.return answer else K.reject
end

module Reference = struct
  type tree = [ `left of string * int | `right of string * (tree * tree) ]

  let rec lookup key (t : tree) () =
    match t with
    | `left (own, value) -> if String.equal own key then Some value else None
    | `right (pivot, (l, r)) -> lookup key (if key < pivot then l else r) ()
end
