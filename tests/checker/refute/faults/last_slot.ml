(* A tree of a fixed height that is filled from the left. Only the last free slot is miscounted. *)

let height = 4

module Ideal = struct
  type tree = Free | Used of string | Fork of tree * tree

  let rec holds level count = function
    | Fork (l, r) -> level > 0 && holds (level - 1) count l && holds (level - 1) (count - (1 lsl (level - 1))) r
    | Used _ -> level = 0 && count > 0
    | Free -> level = 0 && count <= 0

  let fits count tree = holds height count tree
  let has_room count (_ : tree) = count < 1 lsl height
end

module Verifier = struct
  type tree = Free | Used of string | Fork of string * string

  let digest = function Free -> "" | Used item -> Common.leaf item | Fork (l, r) -> Common.inner l r
  let has_room count (_ : string) = (*<*) count + 1 (*> count *) < 1 lsl height
end
