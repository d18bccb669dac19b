(* A linear commit history. Whoever knows the head can be shown that a commit is in it. *)

type commit = { author : string; time : int; message : string }
type ancestry = { parent : string; later : string list }

let hex s = Sha256.to_hex (Sha256.string s)
let netstring s = Printf.sprintf "%d:%s," (String.length s) s

let commit_id { author; time; message } =
  hex (Printf.sprintf "commit %d %s%s" time (netstring author) (netstring message))

let genesis = hex "genesis"
let link parent id = hex ("link " ^ parent ^ id)

(* Commits are listed oldest first. *)
let head commits = List.fold_left (fun h c -> link h (commit_id c)) genesis commits

let ancestry commits wanted =
  let rec scan parent = function
    | [] -> None
    | c :: rest when c = wanted -> Some { parent; later = List.map commit_id rest }
    | c :: rest -> scan (link parent (commit_id c)) rest
  in
  scan genesis commits

let is_id s = String.length s = 64

let contains ~head commit { parent; later } =
  is_id parent
  && List.for_all is_id later
  && String.equal head (List.fold_left link (link parent (commit_id commit)) later)
