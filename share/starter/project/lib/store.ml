(* A search tree from keys to values. It is written once, and runs as the prover and as the verifier. *)

module Make (K : Authentikit.Kit.AUTHENTIKIT) = struct
  open K

  type tree = [ `left of unit | `right of tree auth * (string * string) * tree auth ]

  let ( let* ) = bind
  let tree : tree Authenticatable.evi = Authenticatable.(sum unit (triple auth (pair string string) auth))

  (* A balanced tree. Of two bindings of one key, the first counts. *)
  let of_list bindings =
    let first_of_each = List.fold_left (fun kept (key, value) ->
        match kept with (last, _) :: _ when String.equal last key -> kept | _ -> (key, value) :: kept) []
    in
    let by_key (a, _) (b, _) = String.compare a b in
    let sorted = Array.of_list (List.rev (first_of_each (List.stable_sort by_key bindings))) in
    let rec build low high =
      let middle = (low + high) / 2 in
      auth tree (if low >= high then `left () else `right (build low middle, sorted.(middle), build (middle + 1) high))
    in
    build 0 (Array.length sorted)

  let rec find key t =
    let* node = unauth tree t in
    match node with
    | `left () -> return None
    | `right (smaller, (here, value), larger) ->
        if String.equal key here then return (Some value) else find key (if key < here then smaller else larger)
end
