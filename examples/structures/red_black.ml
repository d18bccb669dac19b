(* A red-black+ tree from integers to strings. Only leaves hold values, so a proof carries a single value.
   A guide sends the keys below its own to the left. *)

module Make (K : Kit.AUTHENTIKIT) = struct
  open K

  type colour = Red | Black
  type stored = [ `left of int * string | `right of (string * int) * (stored auth * stored auth) ]
  type t = stored auth option

  (* What an insertion returns. A red root is left unhashed, since its grandparent may rotate it. *)
  type grown =
    | Done of stored auth
    | Red_root of stored auth * int * stored auth
    | Two_reds of { a : stored auth; x : int; b : stored auth; y : int; c : stored auth; leans_left : bool }

  let ( let* ) = bind

  let stored : stored Authenticatable.evi =
    Authenticatable.(sum (pair int string) (pair (pair string int) (pair auth auth)))

  let empty : t = None
  let leaf key value = auth stored (`left (key, value))
  let guide colour l key r = auth stored (`right (((if colour = Red then "red" else "black"), key), (l, r)))

  let seal colour = function
    | Done t -> t
    | Red_root (l, key, r) -> guide colour l key r
    | Two_reds { a; x; b; y; c; leans_left = true } -> guide colour (guide Red a x b) y c
    | Two_reds { a; x; b; y; c; leans_left = false } -> guide colour a x (guide Red b y c)

  let with_left colour grown key r =
    match (colour, grown) with
    | Red, Red_root (a, x, b) -> Two_reds { a; x; b; y = key; c = r; leans_left = true }
    | Red, _ -> Red_root (seal Red grown, key, r)
    | Black, Two_reds { a; x; b; y; c; _ } -> Red_root (guide Black a x b, y, guide Black c key r)
    | Black, _ -> Done (guide Black (seal Red grown) key r)

  let with_right colour l key grown =
    match (colour, grown) with
    | Red, Red_root (b, y, c) -> Two_reds { a = l; x = key; b; y; c; leans_left = false }
    | Red, _ -> Red_root (l, key, seal Red grown)
    | Black, Two_reds { a; x; b; y; c; _ } -> Red_root (guide Black l key a, x, guide Black b y c)
    | Black, _ -> Done (guide Black l key (seal Red grown))

  let rec grow key value t =
    let* opened = unauth stored t in
    match opened with
    | `left (k, _) when key < k -> return (Red_root (leaf key value, k, t))
    | `left (k, _) when key > k -> return (Red_root (t, key, leaf key value))
    | `left _ -> return (Done (leaf key value))
    | `right ((name, k), (l, r)) ->
        let colour = if name = "red" then Red else Black in
        let* grown = grow key value (if key < k then l else r) in
        return (if key < k then with_left colour grown k r else with_right colour l k grown)

  let add key value : t -> t m = function
    | None -> return (Some (leaf key value))
    | Some root -> bind (grow key value root) (fun grown -> return (Some (seal Black grown)))

  let find key (t : t) =
    let rec descend t =
      let* opened = unauth stored t in
      match opened with
      | `left (k, value) -> return (if k = key then Some value else None)
      | `right ((_, k), (l, r)) -> descend (if key < k then l else r)
    in
    match t with None -> return None | Some root -> descend root
end
