(* Puts a new leaf beside the one at the end of a path. The proof has one sibling for each level, and the verifier
   builds the old root and the new one together. *)

module Reference = struct
  include Merkle.Make (Ideal)

  let rec insert (path : Merkle.path) item t =
    let* node = Ideal.unauth tree t in
    match (path, node) with
    | _, `left _ | [], `right _ -> Ideal.return (branch t (leaf item))
    | `L :: path, `right (l, r) -> let* l = insert path item l in Ideal.return (branch l r)
    | `R :: path, `right (l, r) -> let* r = insert path item r in Ideal.return (branch l r)
end

module Prover (K : Kit.PROVER) = struct
  include Merkle.Make (K)

  let rec insert (path : Merkle.path) item ((node, digest) as t : tree K.auth) =
    let down sibling below rebuild =
      let* () = K.emit "node" in
      let* () = K.emit (snd sibling) in
      let* below = below () in
      K.return (rebuild below)
    in
    match (path, node) with
    | [], _ -> let* () = K.emit digest in K.return (branch t (leaf item))
    | _, `left old -> let* () = K.emit "leaf" in let* () = K.emit old in K.return (branch t (leaf item))
    | `L :: path, `right (l, r) -> down r (fun () -> insert path item l) (fun l -> branch l r)
    | `R :: path, `right (l, r) -> down l (fun () -> insert path item r) (fun r -> branch l r)
end

module Verifier (K : Kit.VERIFIER) = struct
  include Merkle.Make (K)

  let rec roots (path : Merkle.path) item =
    let beside old = K.return (old, branch old (leaf item)) in
    match path with
    | [] -> K.bind K.next beside
    | step :: path ->
        let* kind = K.next in
        let* other = K.next in
        if kind = "leaf" then beside (leaf other)
        else
          let* before, after = roots path item in
          K.return (if step = `L then (branch before other, branch after other) else (branch other before, branch other after))

  let insert path item root =
    let* before, after = roots path item in
    if before = root then K.return after else K.reject
end
