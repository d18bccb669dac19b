(* RFC 6962 inclusion: the index of an item and the size of the log fix the path. Siblings come from the leaf up. *)

open Binary

(* How many of [size] items go to the left: the largest power of two below [size], for a size of two or more. *)
let rec split size = if size <= 2 then 1 else 2 * split (size - (size / 2))
let in_range index size = 0 <= index && index < size

module Ideal = struct
  include Ideal

  let rec nth index size = function
    | Leaf item when size <= 1 -> Some item
    | Node (l, r) when size > 1 ->
        let half = split size in
        if index < half then nth index half l else nth (index - half) (size - half) r
    | _ -> None

  let present index size item tree = in_range index size && nth index size tree = Some item
  let includes index size item tree () = present index size item tree
end

module Prover = struct
  include Prover

  let rec audit_path index size item tree above =
    match fst tree with
    | Leaf stored when size <= 1 -> (above, stored = item)
    | Node (l, r) when size > 1 ->
        let half = split size in
        if index < half then audit_path index half item l (snd r :: above)
        else audit_path (index - half) (size - half) item r (snd l :: above)
    | _ -> ([], false)

  let includes index size item tree () =
    if in_range index size then audit_path index size item tree [] else ([], false)
end

module Verifier = struct
  include Verifier

  (* The root of a log of [size] items whose leaf at [index] has the digest [leaf], and the unread items. *)
  let rec root_from index size leaf proof =
    if size <= 1 then Some (leaf, proof)
    else
      let half = split size in
      let subtree =
        if index < half then root_from index half leaf proof else root_from (index - half) (size - half) leaf proof
      in
      match subtree with
      | Some (below, sibling :: rest) when is_digest sibling ->
          Some (digest (if index < half then Node (below, sibling) else Node (sibling, below)), rest)
      | _ -> None

  (* Checks a leaf's digest against a root, and gives the unread items. *)
  let verify index size leaf root proof =
    if in_range index size && is_digest leaf then
      match root_from index size leaf proof with Some (top, rest) when top = root -> Some rest | _ -> None
    else None

  let includes index size item root proof =
    match verify index size (digest (Leaf item)) root proof with Some rest -> Some (rest, true) | None -> None
end
