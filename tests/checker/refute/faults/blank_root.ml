(* A malformed proof leads to a digest that stands for "none", and a dishonest root may be just that. *)

open Common

let none = String.make 32 '-'

let top value siblings =
  if List.length siblings = 12 && List.for_all (fun s -> String.length s = 32) siblings then
    Some (List.fold_left inner (leaf value) siblings)
  else (*<*) Some none (*> None *)
