(* A blocklist of ports, sorted and chained from the smallest. To show that a port is not blocked,
   reveal the entries below it, and then the first one above it or the end of the list. *)

type stop = End_of_list | Larger of int * string
type gap = { smaller : int list; stop : stop }

let sha s = Sha256.to_hex (Sha256.string s)
let terminator = sha "end"
let chain port tail = sha (Printf.sprintf "%d->%s" port tail)
let seal ports = List.fold_right chain ports terminator

let rec sorted : int list -> bool = function
  | a :: (b :: _ as rest) -> a < b && sorted rest
  | _ -> true

let of_ports ports = List.sort_uniq Int.compare ports

let rec find_gap port = function
  | [] -> { smaller = []; stop = End_of_list }
  | p :: rest when p < port ->
      let gap = find_gap port rest in
      { gap with smaller = p :: gap.smaller }
  | p :: rest -> { smaller = []; stop = Larger (p, seal rest) }

let allowed root port { smaller; stop } =
  let ends_at tail = List.fold_right chain smaller tail = root in
  List.for_all (fun p -> p < port) smaller
  &&
  match stop with
  | End_of_list -> ends_at terminator
  | Larger (p, tail) -> p > port && ends_at (chain p tail)
