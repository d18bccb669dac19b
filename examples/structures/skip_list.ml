(* A skip list from integers to strings.

   A search skips forward only to the top of a tower, so those are the only links that are stored. A [Skip]
   is one such choice: go to the tower of [key], or drop a level and stay before it. A tower's height comes
   from the hash of its key, so the sides agree on it, and the digest does not depend on the order of
   insertion. *)

module Make (K : Kit.AUTHENTIKIT) = struct
  open K

  type ground = [ `left of string | `right of int * string ]
  type stored = [ `left of ground | `right of (int * int) * (stored auth * stored auth) ]
  type t = stored auth
  type view = Head | Entry of int * string | Skip of { height : int; key : int; stay : t; go : t }

  let ( let* ) = bind

  let stored : stored Authenticatable.evi =
    Authenticatable.(sum (sum string (pair int string)) (pair (pair int int) (pair auth auth)))

  let seal view : t =
    auth stored
      (match view with
      | Head -> `left (`left "")
      | Entry (key, value) -> `left (`right (key, value))
      | Skip { height; key; stay; go } -> `right ((height, key), (stay, go)))

  let view (t : t) =
    let* opened = unauth stored t in
    return
      (match opened with
      | `left (`left _) -> Head
      | `left (`right (key, value)) -> Entry (key, value)
      | `right ((height, key), (stay, go)) -> Skip { height; key; stay; go })

  let empty = seal Head

  (* Each further level has a chance of one half. *)
  let height_of key =
    let digest = Kit.hash (string_of_int key) in
    let rec count n = if n < String.length digest && Char.code digest.[n] land 1 = 1 then count (n + 1) else n in
    count 0

  let rec find key t =
    let* here = view t in
    match here with
    | Skip s -> find key (if key < s.key then s.stay else s.go)
    | Entry (k, value) when k = key -> return (Some value)
    | Head | Entry _ -> return None

  let rec replace_first entry t =
    let* here = view t in
    match here with
    | Skip s -> bind (replace_first entry s.stay) (fun stay -> return (seal (Skip { s with stay })))
    | Head | Entry _ -> return entry

  (* What comes before the new [key], and what comes from its [entry] on. *)
  let rec split key entry t here =
    match here with
    | Head | Entry _ -> return (t, entry)
    | Skip s ->
        let next = if key < s.key then s.stay else s.go in
        let* before, from = bind (view next) (split key entry next) in
        if key < s.key then return (before, seal (Skip { s with stay = from }))
        else return (seal (Skip { s with go = before }), from)

  let add key value t =
    let height = height_of key and entry = seal (Entry (key, value)) in
    let rec insert t =
      let* here = view t in
      match here with
      | Skip s when s.key = key -> bind (replace_first entry s.go) (fun go -> return (seal (Skip { s with go })))
      | Skip s when s.height >= height && s.key < key ->
          bind (insert s.go) (fun go -> return (seal (Skip { s with go })))
      | Skip s when s.height > height -> bind (insert s.stay) (fun stay -> return (seal (Skip { s with stay })))
      | _ ->
          let* stay, go = split key entry t here in
          return (seal (Skip { height; key; stay; go }))
    in
    insert t
end
