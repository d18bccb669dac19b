(* The verifier remembers the items that it has accepted, and not under which root. *)

open Common

let seen = Hashtbl.create 8

let verify root item () =
  let key = (*<*) "", item (*> root, item *) in
  if leaf item = root then Hashtbl.replace seen key ();
  Hashtbl.mem seen key
