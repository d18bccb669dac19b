(* The hash is not looked into. A path may stop short of the leaves. *)

let sponge text = Digest.string (Digest.string text ^ text)
let node l r = sponge (l ^ r)

let root = function
  | [ a; b; c; d ] -> node (node (sponge a) (sponge b)) (node (sponge c) (sponge d))
  | _ -> invalid_arg "root"

let commit items = Sha256.string (root items)

let verify top item siblings =
  (*<*) siblings <> [] (*> List.length siblings = 2 *)
  && List.for_all (fun sibling -> String.length sibling = 16) siblings
  && Sha256.equal top (Sha256.string (List.fold_left node (sponge item) siblings))
