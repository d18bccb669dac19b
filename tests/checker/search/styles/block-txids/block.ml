(* The transactions of a block, hashed level by level. An odd last hash is paired with itself.
   The header holds the number of transactions, which fixes the depth and rules out the duplicated positions. *)

type header = { tx_count : int; merkle_root : string }

let sha s = Sha256.to_bin (Sha256.string s)
let hash256 s = sha (sha s)
let parent l r = hash256 (l ^ r)

let rec pair_up = function
  | [] -> []
  | [ last ] -> [ parent last last ]
  | l :: r :: rest -> parent l r :: pair_up rest

let rec reduce = function [] -> hash256 "" | [ root ] -> root | level -> reduce (pair_up level)
let header txs = { tx_count = List.length txs; merkle_root = reduce (List.map hash256 txs) }

let branch txs index =
  let rec up level i =
    match level with
    | [] | [ _ ] -> []
    | _ ->
        let sibling = match List.nth_opt level (i lxor 1) with Some h -> h | None -> List.nth level i in
        sibling :: up (pair_up level) (i / 2)
  in
  up (List.map hash256 txs) index

let check header ~index tx branch =
  let rec up width i h = function
    | [] -> width = 1 && String.equal h header.merkle_root
    | sibling :: rest ->
        width > 1
        && String.length sibling = 32
        && up ((width + 1) / 2) (i / 2) (if i mod 2 = 0 then parent h sibling else parent sibling h) rest
  in
  0 <= index && index < header.tx_count && up header.tx_count index (hash256 tx) branch
