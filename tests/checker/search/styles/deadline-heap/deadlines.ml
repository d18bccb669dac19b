(* A skew heap of deadlines. The server logs each node it opens, and the client replays the same steps. *)

let sha s = Sha256.to_bin (Sha256.string s)
let hash_empty = sha "empty"
let hash_node x l r = sha (Printf.sprintf "node%s%s%d" l r x)

module Server = struct
  type heap = Empty | Node of int * (heap * string) * (heap * string)

  let node x l r = (Node (x, l, r), hash_node x (snd l) (snd r))

  let reveal log (h, _) =
    (match h with
    | Empty -> log := "." :: !log
    | Node (x, (_, l), (_, r)) -> log := r :: l :: string_of_int x :: !log);
    h

  let rec merge log a b =
    match reveal log a with
    | Empty -> b
    | Node (x, l, r) -> (
        match reveal log b with
        | Empty -> a
        | Node (y, l', r') -> if x <= y then node x (merge log r b) l else node y (merge log r' a) l')

  let logged f () =
    let log = ref [] in
    let result = f log in
    (List.rev !log, result)

  let earliest h = logged (fun log -> match reveal log h with Empty -> None | Node (x, _, _) -> Some x)
  let pop h = logged (fun log -> match reveal log h with Empty -> h | Node (_, l, r) -> merge log l r)
end

module Client = struct
  type heap = Empty | Node of int * string * string

  let digest = function Empty -> hash_empty | Node (x, l, r) -> hash_node x l r
  let return x items = Some (items, x)
  let ( >>= ) m f items = match m items with None -> None | Some (items, x) -> f x items

  let reveal expected = function
    | "." :: rest when expected = hash_empty -> Some (rest, Empty)
    | x :: l :: r :: rest when String.length l = 32 && String.length r = 32 -> (
        match int_of_string_opt x with
        | Some x when hash_node x l r = expected -> Some (rest, Node (x, l, r))
        | _ -> None)
    | _ -> None

  let rec merge a b =
    reveal a >>= function
    | Empty -> return b
    | Node (x, l, r) -> (
        reveal b >>= function
        | Empty -> return a
        | Node (y, l', r') ->
            if x <= y then merge r b >>= fun m -> return (hash_node x m l)
            else merge r' a >>= fun m -> return (hash_node y m l'))

  let earliest h = reveal h >>= function Empty -> return None | Node (x, _, _) -> return (Some x)
  let pop h = reveal h >>= function Empty -> return h | Node (_, l, r) -> merge l r
end

module Plain = struct
  type heap = Empty | Node of int * heap * heap

  let rec merge a b =
    match (a, b) with
    | Empty, h | h, Empty -> h
    | Node (x, l, r), Node (y, l', r') -> if x <= y then Node (x, merge r b, l) else Node (y, merge r' a, l')

  let earliest h () = match h with Empty -> None | Node (x, _, _) -> Some x
  let pop h () = match h with Empty -> Empty | Node (_, l, r) -> merge l r
end
