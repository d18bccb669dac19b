(* A write-ahead log, newest record first. A key's value is that of its newest record; a deletion hides older ones.
   The reader walks back from the head, and sees the values of other keys only as hashes. *)

type record = Put of string * string | Delete of string
type link = { key : string; payload : Digest.t; older : Digest.t }

let origin = Digest.string "wal-origin"
let key_of = function Put (k, _) | Delete k -> k
let value_of = function Put (_, v) -> Some v | Delete _ -> None
let payload_hash = function Some v -> Digest.string ("put " ^ v) | None -> Digest.string "delete"
let link_hash { key; payload; older } = Digest.string ("wal-link" ^ older ^ payload ^ key)
let link record older = { key = key_of record; payload = payload_hash (value_of record); older }
let head log = List.fold_right (fun record older -> link_hash (link record older)) log origin
let current key log = Option.bind (List.find_opt (fun r -> key_of r = key) log) value_of

let rec prove key = function
  | [] -> []
  | record :: older -> link record (head older) :: (if key_of record = key then [] else prove key older)

exception Decided of bool

let verify head key answer links =
  let expected = ref head in
  try
    List.iter
      (fun l ->
        if String.length l.older <> 16 || String.length l.payload <> 16 then raise (Decided false);
        if link_hash l <> !expected then raise (Decided false);
        if l.key = key then raise (Decided (l.payload = payload_hash answer));
        expected := l.older)
      links;
    !expected = origin && answer = None
  with Decided ok -> ok
