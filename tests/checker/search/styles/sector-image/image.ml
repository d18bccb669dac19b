(* A disk image, hashed by halving the range of sectors. Any number of sectors, from one up. *)

module H = Mirage_crypto.Hash.SHA256

let sha s = Cstruct.to_string (H.digest (Cstruct.of_string s))
let sector_hash data = sha ("S" ^ data)
let range_hash l r = sha ("R" ^ l ^ r)
let middle lo hi = lo + ((hi - lo) / 2)

(* Covers the sectors from [lo] to [hi - 1]. *)
let rec hash_range sectors lo hi =
  if hi - lo <= 1 then sector_hash sectors.(lo)
  else
    let mid = middle lo hi in
    range_hash (hash_range sectors lo mid) (hash_range sectors mid hi)

type superblock = { count : int; root : string }

let superblock sectors =
  let count = Array.length sectors in
  { count; root = hash_range sectors 0 count }

let witness sectors n =
  let rec go lo hi =
    if hi - lo <= 1 then []
    else
      let mid = middle lo hi in
      if n < mid then hash_range sectors mid hi :: go lo mid else hash_range sectors lo mid :: go mid hi
  in
  go 0 (Array.length sectors)

let verify sb n data witness =
  let rec go lo hi = function
    | [] when hi - lo = 1 -> sector_hash data
    | other :: rest when hi - lo > 1 && String.length other = H.digest_size ->
        let mid = middle lo hi in
        if n < mid then range_hash (go lo mid rest) other else range_hash other (go mid hi rest)
    | _ -> raise Exit
  in
  0 <= n && n < sb.count && try String.equal (go 0 sb.count witness) sb.root with Exit -> false
