(* A chain of postings, newest first. An auditor totals one account by walking back to the opening. *)

type posting = { account : string; cents : int }

let sha s = Sha256.to_hex (Sha256.string s)
let opening = sha "opening"
let seal p previous = sha (Printf.sprintf "posting\n%s\n%d\n%s" previous p.cents p.account)

module Books = struct
  type chain = Opening | Posted of posting * chain

  let rec postings = function Opening -> [] | Posted (p, older) -> p :: postings older
  let post p chain = Posted (p, chain)

  let balance account chain () =
    List.fold_left (fun sum p -> if p.account = account then sum + p.cents else sum) 0 (postings chain)
end

module Bank = struct
  type chain = Opening | Posted of posting * (chain * string)

  let post p chain = (Posted (p, chain), seal p (snd chain))

  let rec balance account (chain, _) () =
    match chain with
    | Opening -> ([], 0)
    | Posted (p, older) ->
        let items, sum = balance account older () in
        (p.account :: string_of_int p.cents :: snd older :: items, if p.account = account then p.cents + sum else sum)
end

module Auditor = struct
  type chain = Opening | Posted of posting * string

  let digest = function Opening -> opening | Posted (p, previous) -> seal p previous
  let post = seal

  let balance wanted head items =
    let head = ref head and items = ref items and sum = ref 0 and ok = ref true in
    while !ok && !head <> opening do
      match !items with
      | account :: cents :: previous :: rest -> (
          match int_of_string_opt cents with
          | Some cents when String.length previous = 64 && seal { account; cents } previous = !head ->
              if account = wanted then sum := !sum + cents;
              head := previous;
              items := rest
          | _ -> ok := false)
      | _ -> ok := false
    done;
    if !ok then Some (!items, !sum) else None
end
