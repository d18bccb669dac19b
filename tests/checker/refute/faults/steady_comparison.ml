(* Leaves have no tag. The proof is sealed and mutable, and digests are compared in constant time. *)

open Common

type tree = Leaf of string | Node of tree * tree

let rec root = function Leaf item -> hash (*<*) item (*> "\000" ^ item *) | Node (l, r) -> inner (root l) (root r)
let rec mem item = function Leaf other -> item = other | Node (l, r) -> mem item l || mem item r

module Proof : sig
  type t

  val verify : string -> string -> t -> bool
end = struct
  type step = { mutable sibling : bytes; on_left : bool }
  type t = step array

  let same a b =
    let difference = ref 0 in
    String.iteri (fun i c -> difference := !difference lor (Char.code c lxor Char.code b.[i])) a;
    !difference = 0

  let up below step =
    let sibling = Bytes.to_string step.sibling in
    step.sibling <- Bytes.empty;
    if String.length sibling <> 32 then raise Exit;
    if step.on_left then inner sibling below else inner below sibling

  let verify top item steps = same top (Array.fold_left up (root (Leaf item)) steps)
end
