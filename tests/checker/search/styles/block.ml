(* Double SHA-256 with no tags, as in Bitcoin. No transaction has 64 bytes, so none can pass for a node. *)

let double text = Kit.hash (Kit.hash text)

module Prover = struct
  type tree = Leaf of string | Node of (tree * string) * (tree * string)

  (* From the leaf up, 33 bytes a level: the side that the path came from, then the sibling. *)
  let rec branch tx (t, _) above =
    match t with
    | Leaf own -> if own = tx then Some above else None
    | Node (l, r) -> (
        match branch tx l ("\000" ^ snd r ^ above) with
        | None -> branch tx r ("\001" ^ snd l ^ above)
        | found -> found)

  let confirms tx t () = match branch tx t "" with Some proof -> ([ proof ], true) | None -> ([], false)
end

module Verifier = struct
  type tree = Leaf of string | Node of string * string

  let digest = function Leaf tx -> double tx | Node (l, r) -> double (l ^ r)

  let reaches root tx branch =
    let current = ref (double tx) and at = ref 0 in
    while String.length branch - !at >= 33 do
      let pair = Bytes.make 64 '\000' and own = 32 * (Char.code branch.[!at] land 1) in
      Bytes.blit_string !current 0 pair own 32;
      Bytes.blit_string branch (!at + 1) pair (32 - own) 32;
      current := double (Bytes.to_string pair);
      at := !at + 33
    done;
    !at = String.length branch && !current = root

  let confirms tx root = function
    | branch :: rest when String.length tx <> 64 && reaches root tx branch -> Some (rest, true)
    | _ -> None
end

module Reference = struct
  type tree = Leaf of string | Node of tree * tree

  let rec no_64 = function Leaf tx -> String.length tx <> 64 | Node (l, r) -> no_64 l && no_64 r
  let well_formed (_ : string) t = no_64 t
  let rec occurs tx = function Leaf own -> own = tx | Node (l, r) -> occurs tx l || occurs tx r
  let confirms tx t () = occurs tx t
end
