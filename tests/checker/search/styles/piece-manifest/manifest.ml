(* A download manifest, as in BitTorrent: one table with the hash of every piece, and the hash of that table. *)

type file = { name : string; pieces : string array }
type manifest = { title : string; table : string }

let width = 32
let sha s = Cryptokit.hash_string (Cryptokit.Hash.sha256 ()) s
let piece_hash piece = sha ("piece:" ^ piece)

let manifest file =
  let table = Buffer.create 1024 in
  for i = 0 to Array.length file.pieces - 1 do
    Buffer.add_string table (piece_hash file.pieces.(i))
  done;
  { title = file.name; table = Buffer.contents table }

let info_hash m =
  let h = Cryptokit.Hash.sha256 () in
  h#add_string "manifest:";
  h#add_string (sha m.title);
  h#add_string m.table;
  h#result

let piece_count m = String.length m.table / width

let check_piece ~expected m index piece =
  if String.length m.table mod width <> 0 then Error `Ragged_table
  else if info_hash m <> expected then Error `Wrong_manifest
  else if index < 0 || index >= piece_count m then Error `No_such_piece
  else if String.sub m.table (index * width) width <> piece_hash piece then Error `Corrupt_piece
  else Ok ()

let has_piece file index piece = 0 <= index && index < Array.length file.pieces && file.pieces.(index) = piece
