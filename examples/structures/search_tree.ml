(* A binary search tree from integers to strings, with no balancing. A miss is proved like a hit. *)

module Make (K : Kit.AUTHENTIKIT) = struct
  open K

  type stored = [ `left of string | `right of (stored auth * stored auth) * (int * string) ]
  type t = stored auth
  type node = { smaller : t; key : int; value : string; greater : t }

  let ( let* ) = bind
  let stored : stored Authenticatable.evi = Authenticatable.(sum string (pair (pair auth auth) (pair int string)))
  let empty : t = auth stored (`left "")
  let seal n : t = auth stored (`right ((n.smaller, n.greater), (n.key, n.value)))

  let root (t : t) =
    let* opened = unauth stored t in
    match opened with
    | `left _ -> return None
    | `right ((smaller, greater), (key, value)) -> return (Some { smaller; key; value; greater })

  let rec find key t =
    let* top = root t in
    match top with
    | None -> return None
    | Some n when key = n.key -> return (Some n.value)
    | Some n -> find key (if key < n.key then n.smaller else n.greater)

  let rec add key value t =
    let* top = root t in
    match top with
    | None -> return (seal { smaller = empty; key; value; greater = empty })
    | Some n when key < n.key -> bind (add key value n.smaller) (fun smaller -> return (seal { n with smaller }))
    | Some n when key > n.key -> bind (add key value n.greater) (fun greater -> return (seal { n with greater }))
    | Some n -> return (seal { n with value })

  (* The least binding at or below [n], and the tree without it. *)
  let rec take_least n =
    let* below = root n.smaller in
    match below with
    | None -> return (n.key, n.value, n.greater)
    | Some below ->
        let* key, value, smaller = take_least below in
        return (key, value, seal { n with smaller })

  let rec remove key t =
    let* top = root t in
    match top with
    | None -> return t
    | Some n when key < n.key -> bind (remove key n.smaller) (fun smaller -> return (seal { n with smaller }))
    | Some n when key > n.key -> bind (remove key n.greater) (fun greater -> return (seal { n with greater }))
    | Some n -> (
        let* next = root n.greater in
        match next with
        | None -> return n.smaller
        | Some next ->
            let* key, value, greater = take_least next in
            return (seal { n with key; value; greater }))
end
