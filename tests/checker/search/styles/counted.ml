(* retrieve' that sends a count, that many siblings from the root down, and the last node. *)

let node = Wire.Codec.(sum string (pair auth auth))

module Prover (K : Kit.PROVER) = struct
  type tree = [ `left of string | `right of tree K.auth * tree K.auth ]

  let rec walk path ((t, _) : tree K.auth) =
    match (path, t) with
    | step :: path, `right (l, r) ->
        let next, other = if step = `L then (l, r) else (r, l) in
        let others, last, answer = walk path next in
        (other :: others, last, answer)
    | [], `right (l, r) -> ([], `right (snd l, snd r), None)
    | [], `left item -> ([], `left item, Some item)
    | _ :: _, `left item -> ([], `left item, None)

  let rec send = function [] -> K.return () | item :: items -> K.bind (K.emit item) (fun () -> send items)

  let retrieve path t =
    let others, last, answer = walk path t in
    let items = (string_of_int (List.length others) :: List.map snd others) @ [ node.write last ] in
    K.bind (send items) (fun () -> K.return answer)
end

module Verifier (K : Kit.VERIFIER) = struct
  type tree = [ `left of string | `right of tree K.auth * tree K.auth ]

  exception Too_deep

  let ( let* ) = K.bind

  let rec receive count =
    if count <= 0 then K.return []
    else
      let* sibling = K.next in
      let* more = receive (count - 1) in
      K.return (sibling :: more)

  let rec pair_up path siblings =
    match (path, siblings) with
    | _, [] -> ([], path)
    | [], _ :: _ -> raise Too_deep
    | step :: path, sibling :: siblings ->
        let levels, beyond = pair_up path siblings in
        ((step, sibling) :: levels, beyond)

  let wrap (step, sibling) below =
    Kit.hash (node.write (`right (match step with `L -> (below, sibling) | `R -> (sibling, below))))

  let retrieve path root =
    let* header = K.next in
    match Wire.decimal header with
    | None -> K.reject
    | Some count -> (
        let* siblings = receive count in
        let* last = K.next in
        match pair_up path siblings with
        | exception Too_deep -> K.reject
        | levels, _ when List.fold_right wrap levels (Kit.hash last) <> root -> K.reject
        | _, beyond -> (
            match (node.read last, beyond) with
            | Some (`left item), [] -> K.return (Some item)
            | Some (`left _), _ :: _ | Some (`right _), [] -> K.return None
            | _ -> K.reject))
end

module Reference = struct
  type tree = [ `left of string | `right of tree * tree ]

  let rec find path (t : tree) =
    match (t, path) with
    | `left item, [] -> Some item
    | `right (l, r), step :: path -> find path (if step = `L then l else r)
    | _ -> None

  let present path t = Option.is_some (find path t)
  let retrieve path t () = find path t
end
