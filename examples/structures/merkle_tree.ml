(* A sequence of strings under one digest. A fork records how many items lie on its left. *)

module Make (K : Kit.AUTHENTIKIT) = struct
  open K

  type node = [ `left of string | `right of int * (node auth * node auth) ]
  type t = node auth

  let ( let* ) = bind
  let node : node Authenticatable.evi = Authenticatable.(sum string (pair int (pair auth auth)))
  let item text : t = auth node (`left text)
  let fork count before after : t = auth node (`right (count, (before, after)))

  (* Pairs neighbours, level by level, until one tree is left. *)
  let of_list items =
    let rec pair_up = function
      | (m, before) :: (n, after) :: rest -> (m + n, fork m before after) :: pair_up rest
      | rest -> rest
    in
    let rec finish = function [] -> None | [ (_, root) ] -> Some root | level -> finish (pair_up level) in
    finish (List.map (fun text -> (1, item text)) items)

  let rec get index (t : t) =
    let* opened = unauth node t in
    match opened with
    | `left text -> return (if index = 0 then Some text else None)
    | `right (count, (before, _)) when index < count -> get index before
    | `right (count, (_, after)) -> get (index - count) after

  (* An index outside the sequence changes nothing. *)
  let rec set index text (t : t) =
    let* opened = unauth node t in
    match opened with
    | `left _ -> return (if index = 0 then item text else t)
    | `right (count, (before, after)) ->
        if index < count then
          let* before = set index text before in
          return (fork count before after)
        else
          let* after = set (index - count) text after in
          return (fork count before after)
end
