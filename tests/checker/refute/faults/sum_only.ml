(* A node commits to the sum of two balances, but not to each. *)

open Common

type t = { first : int; second : int }

let digest l = hash ((*<*) "" (*> string_of_int l.first *) ^ "/" ^ string_of_int (l.first + l.second))

module Prover = struct
  type ledger = t = { first : int; second : int }

  let balance (l, _) () = ([ string_of_int l.first; string_of_int l.second ], l.first)
end

module Verifier = struct
  type ledger = t = { first : int; second : int }

  let balance root = function
    | a :: b :: rest ->
        let* first = int_of_string_opt a in
        let* second = int_of_string_opt b in
        if digest { first; second } = root then Some (rest, first) else None
    | _ -> None
end

module Ideal = struct
  type ledger = t = { first : int; second : int }

  let balance l () = l.first
end
