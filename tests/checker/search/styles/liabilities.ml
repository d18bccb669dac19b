(* A Merkle sum tree gives a user's balance and the total. A node hashes both sums, and none is negative or wraps. *)

let half = Wire.Codec.(pair int string)
let halves = Wire.Codec.pair half half
let addable a b = a >= 0 && b >= 0 && a + b >= 0

module Prover = struct
  type tree = Account of string * int | Node of (int * (tree * string)) * (int * (tree * string))

  let total = function Account (_, balance) -> balance | Node ((a, _), (b, _)) -> a + b

  let rec descend path (t, _) above =
    match (path, t) with
    | [], Account (_, balance) -> Some (balance, above)
    | `L :: path, Node ((_, next), (sum, other)) | `R :: path, Node ((sum, other), (_, next)) ->
        descend path next (half.write (sum, snd other) :: above)
    | _ -> None

  let audit path (_ : string) t () =
    match descend path t [] with
    | Some (balance, items) -> (string_of_int balance :: items, Some (balance, total (fst t)))
    | None -> ([], None)
end

module Verifier = struct
  type tree = Account of string * int | Node of (int * string) * (int * string)

  let ( let* ) = Option.bind

  let digest = function
    | Account (user, balance) -> Kit.hash ("A" ^ half.write (balance, user))
    | Node (l, r) -> Kit.hash ("N" ^ halves.write (l, r))

  let rec climb steps own proof =
    match (steps, proof) with
    | [], _ -> Some (own, proof)
    | _ :: _, [] -> None
    | step :: steps, item :: rest ->
        let* other = half.read item in
        if addable (fst own) (fst other) then
          let parent = if step = `L then Node (own, other) else Node (other, own) in
          climb steps (fst own + fst other, digest parent) rest
        else None

  let audit path user root = function
    | [] -> None
    | first :: proof ->
        let* balance = Wire.decimal first in
        let* (total, top), rest = climb (List.rev path) (balance, digest (Account (user, balance))) proof in
        if balance >= 0 && top = root then Some (rest, Some (balance, total)) else None
end

module Reference = struct
  type tree = Account of string * int | Node of (int * tree) * (int * tree)

  let rec check path user t =
    match (path, t) with
    | [], Account (own, balance) when own = user && balance >= 0 -> Some (balance, balance)
    | `L :: path, Node ((claimed, next), (other, _)) | `R :: path, Node ((other, _), (claimed, next)) -> (
        match check path user next with
        | Some (balance, sum) when sum = claimed && addable sum other -> Some (balance, sum + other)
        | _ -> None)
    | _ -> None

  let passes path user t = check path user t <> None
  let audit path user t () = check path user t
end
