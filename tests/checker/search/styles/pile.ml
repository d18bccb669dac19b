(* Pops up to [n] entries off a hash-linked stack, and gives them with the stack that is left. *)
module Prover = struct
  type tree = Empty | Push of string * (tree * string)

  let rec pop n t () =
    match fst t with
    | Push (entry, below) when n > 0 ->
        let items, (entries, left) = pop (n - 1) below () in
        ((snd below ^ entry) :: items, (entry :: entries, left))
    | _ -> ([], ([], t))
end

module Verifier = struct
  type tree = Empty | Push of string * string

  let digest = function Empty -> Kit.hash "" | Push (entry, below) -> Kit.hash (below ^ entry)

  let pop n root proof =
    let top = ref root and unread = ref proof and popped = ref [] and wanted = ref n and ok = ref true in
    while !ok && !wanted > 0 && !top <> digest Empty do
      match !unread with
      | item :: rest when String.length item >= 32 && Kit.hash item = !top ->
          top := String.sub item 0 32;
          popped := String.sub item 32 (String.length item - 32) :: !popped;
          unread := rest;
          decr wanted
      | _ -> ok := false
    done;
    if !ok then Some (!unread, (List.rev !popped, !top)) else None
end

module Ideal = struct
  type tree = Empty | Push of string * tree

  let rec pop n t () =
    match t with
    | Push (entry, below) when n > 0 ->
        let entries, left = pop (n - 1) below () in
        (entry :: entries, left)
    | _ -> ([], t)
end
