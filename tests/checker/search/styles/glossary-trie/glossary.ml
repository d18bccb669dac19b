(* A trie over characters, from words to definitions. A proof lists the nodes that the lookup visits. *)

type t = { definition : string option; children : (char * t) list }
type summary = { text : string option; edges : (char * string) list }

let sha s = Sha256.to_bin (Sha256.string s)
let empty = { definition = None; children = [] }

let hash_summary { text; edges } =
  let b = Buffer.create 128 in
  (match text with
  | None -> Buffer.add_char b '-'
  | Some s ->
      Buffer.add_char b '+';
      Buffer.add_string b (sha s));
  List.iter
    (fun (c, h) ->
      Buffer.add_char b c;
      Buffer.add_string b h)
    edges;
  sha (Buffer.contents b)

let rec summarize t = { text = t.definition; edges = List.map (fun (c, child) -> (c, root child)) t.children }
and root t = hash_summary (summarize t)

let find t word =
  let rec go t i =
    if i = String.length word then t.definition
    else match List.assoc_opt word.[i] t.children with Some child -> go child (i + 1) | None -> None
  in
  go t 0

let prove t word =
  let rec go t i =
    let next = if i < String.length word then List.assoc_opt word.[i] t.children else None in
    summarize t :: (match next with Some child -> go child (i + 1) | None -> [])
  in
  go t 0

let well_formed s = List.for_all (fun (_, h) -> String.length h = 32) s.edges

let verify root word answer nodes =
  let rec go expected i = function
    | [] -> false
    | node :: rest ->
        well_formed node
        && hash_summary node = expected
        &&
        if i = String.length word then rest = [] && node.text = answer
        else (
          match List.assoc_opt word.[i] node.edges with
          | Some h -> go h (i + 1) rest
          | None -> rest = [] && answer = None)
  in
  go root 0 nodes
