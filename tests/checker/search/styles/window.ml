(* The sum of the values whose keys lie in a range. Subtrees outside it are not opened. *)
let fields = Wire.Codec.(pair (pair int int) (pair string string))

module Verifier = struct
  type tree = Tip | Bin of string * (int * int) * string

  exception Bad

  let digest = function Tip -> Kit.hash "" | Bin (l, entry, r) -> Kit.hash (fields.write (entry, (l, r)))

  let total low high root proof =
    let unread = ref proof and sum = ref 0 in
    let rec visit wanted =
      match !unread with
      | item :: rest when Kit.hash item = wanted -> (
          unread := rest;
          if item <> "" then
            match fields.read item with
            | None -> raise Bad
            | Some ((key, value), (l, r)) ->
                if low < key then visit l;
                if low <= key && key <= high then sum := !sum lxor value;
                if key < high then visit r)
      | _ -> raise Bad
    in
    match visit root with () -> Some (!unread, !sum) | exception Bad -> None
end

module Prover = struct
  type tree = Tip | Bin of (tree * string) * (int * int) * (tree * string)

  let rec visit low high (t, _) sum =
    match t with
    | Tip -> ([ "" ], sum)
    | Bin (l, (key, value), r) ->
        let left, sum = if low < key then visit low high l sum else ([], sum) in
        let sum = if low <= key && key <= high then sum lxor value else sum in
        let right, sum = if key < high then visit low high r sum else ([], sum) in
        ((fields.write ((key, value), (snd l, snd r)) :: left) @ right, sum)

  let total low high t () = visit low high t 0
end

module Ideal = struct
  type tree = Tip | Bin of tree * (int * int) * tree

  let rec add low high sum = function
    | Tip -> sum
    | Bin (l, (key, value), r) ->
        let sum = if low < key then add low high sum l else sum in
        let sum = if low <= key && key <= high then sum lxor value else sum in
        if key < high then add low high sum r else sum

  let total low high t () = add low high 0 t
end
