(* A set of names as a tree of any shape. A proof lists the siblings from the root down. *)

type t = Name of string | Both of t * t
type step = Left_of of string | Right_of of string
type proof = step list

let hash text = Sha256.to_bin (Sha256.string text)
let of_name name = hash ("name" ^ name)
let of_both l r = hash ("both" ^ l ^ r)
let one name = Name name
let union l r = Both (l, r)
let rec mem name = function Name other -> name = other | Both (l, r) -> mem name l || mem name r
let rec root = function Name name -> of_name name | Both (l, r) -> of_both (root l) (root r)

let rec prove list name =
  match list with
  | Name other -> if name = other then Some [] else None
  | Both (l, r) when mem name l -> Option.map (List.cons (Left_of (root r))) (prove l name)
  | Both (l, r) -> Option.map (List.cons (Right_of (root l))) (prove r name)

let verify ~root name proof =
  let up below = function Left_of r -> of_both below r | Right_of l -> of_both l below in
  let is_digest (Left_of d | Right_of d) = String.length d = 32 in
  List.for_all is_digest proof && List.fold_left up (of_name name) (List.rev proof) = root
