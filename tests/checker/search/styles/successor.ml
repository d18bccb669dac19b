(* The least key above a given one in a search tree. The best key so far is carried down. *)
let node = Wire.Codec.(pair int (pair string string))

module Prover = struct
  type tree = Tip | Bin of (tree * string) * int * (tree * string)

  let above key t () =
    let rec go (t, _) best sent =
      match t with
      | Tip -> (List.rev sent, best)
      | Bin (l, k, r) ->
          let sent = node.write (k, (snd l, snd r)) :: sent in
          if key < k then go l (Some k) sent else go r best sent
    in
    go t None []
end

module Verifier = struct
  type tree = Tip | Bin of string * int * string

  let digest = function Tip -> Kit.hash "." | Bin (l, k, r) -> Kit.hash ("+" ^ node.write (k, (l, r)))

  let above key root proof =
    let rec go wanted best proof =
      if wanted = digest Tip then Some (proof, best)
      else
        match proof with
        | item :: rest when Kit.hash ("+" ^ item) = wanted -> (
            match node.read item with
            | Some (k, (l, r)) -> if key < k then go l (Some k) rest else go r best rest
            | None -> None)
        | _ -> None
    in
    go root None proof
end

module Ideal = struct
  type tree = Tip | Bin of tree * int * tree

  let rec above key t () =
    match t with
    | Tip -> None
    | Bin (l, k, _) when key < k -> ( match above key l () with None -> Some k | found -> found)
    | Bin (_, _, r) -> above key r ()
end
