(* Lookups whose verifiers keep something from run to run. Each module with a [node] is the cache of a verifier. *)

open Plain

type node = [ `left of string | `right of string * string ]

let codec = Codec.(sum string (pair auth auth))
let checked digest item : node option = if hash item = digest then codec.read item else None

module Reference = struct
  type tree = [ `left of string | `right of tree * tree ]

  let rec find path (t : tree) () =
    match (t, path) with
    | `right (l, r), right :: path -> find path (if right then r else l) ()
    | `left leaf, [] -> Some leaf
    | _ -> None
end

module Prover = struct
  type tree = [ `left of string | `right of (tree * string) * (tree * string) ]

  let rec find path ((t : tree), _) () =
    let item = Writer.(sum string (pair auth auth)) t in
    match (t, path) with
    | `right (l, r), right :: path ->
        let items, leaf = find path (if right then r else l) () in
        (item :: items, leaf)
    | `left leaf, [] -> ([ item ], Some leaf)
    | _ -> ([ item ], None)
end

module Walks (Cache : sig val node : string -> string -> node option end) = struct
  type tree = node

  let rec find path digest = function
    | [] -> None
    | item :: rest -> (
        match (Cache.node digest item, path) with
        | None, _ -> None
        | Some (`right (l, r)), right :: path -> find path (if right then r else l) rest
        | Some (`left leaf), [] -> Some (rest, Some leaf)
        | Some _, _ -> Some (rest, None))
end

let remembering find keep digest item =
  match find digest with
  | Some _ as hit -> hit
  | None ->
      let found = checked digest item in
      Option.iter (keep digest) found;
      found

module Table = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64
  let node = remembering (Hashtbl.find_opt table) (Hashtbl.add table)
end

module Ordered = struct
  module Nodes = Map.Make (String)

  let nodes : node Nodes.t ref = ref Nodes.empty
  let node = remembering (fun digest -> Nodes.find_opt digest !nodes) (fun digest n -> nodes := Nodes.add digest n !nodes)
end

module Last = struct
  let last : (string * node) option ref = ref None
  let node = remembering (fun digest -> match !last with Some (d, n) when d = digest -> Some n | _ -> None) (fun d n -> last := Some (d, n))
end

module Emptied_when_full = struct
  type cache = { table : (string, node) Hashtbl.t; capacity : int; mutable size : int }

  let cache = { table = Hashtbl.create 64; capacity = 256; size = 0 }

  let keep digest n =
    if cache.size >= cache.capacity then (Hashtbl.reset cache.table; cache.size <- 0);
    cache.size <- cache.size + 1;
    Hashtbl.replace cache.table digest n

  let node = remembering (Hashtbl.find_opt cache.table) keep
end

module While_there_is_room = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64
  let node = remembering (Hashtbl.find_opt table) (fun d n -> if Hashtbl.length table < 256 then Hashtbl.replace table d n)
end

module First_in_first_out = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64
  let order : string Queue.t = Queue.create ()

  let keep digest n =
    Hashtbl.replace table digest n;
    Queue.push digest order;
    if Queue.length order > 256 then Hashtbl.remove table (Queue.pop order)

  let node = remembering (Hashtbl.find_opt table) keep
end

module Listed = struct
  let recent : (string * node) list ref = ref []
  let node = remembering (fun d -> List.assoc_opt d !recent) (fun d n -> recent := List.filteri (fun i _ -> i < 16) ((d, n) :: !recent))
end

module Searched = struct
  let all : (string * node) list ref = ref []
  let node = remembering (fun digest -> Option.map snd (List.find_opt (fun (d, _) -> d = digest) !all)) (fun d n -> all := (d, n) :: !all)
end

module Direct_mapped = struct
  let slots : (string * node) option array = Array.make 8 None
  let place digest = if digest = "" then 0 else Char.code digest.[0] land 7
  let node = remembering (fun digest -> match slots.(place digest) with Some (d, n) when d = digest -> Some n | _ -> None) (fun d n -> slots.(place d) <- Some (d, n))
end

module Items = struct
  let items : (string, string) Hashtbl.t = Hashtbl.create 64

  let node digest item =
    match Hashtbl.find items digest with
    | known -> codec.read known
    | exception Not_found -> if hash item = digest then (Hashtbl.replace items digest item; codec.read item) else None
end

module Digests = struct
  let digests : (string, string) Hashtbl.t = Hashtbl.create 64

  let digest_of item =
    match Hashtbl.find_opt digests item with
    | Some digest -> digest
    | None -> let digest = hash item in Hashtbl.add digests item digest; digest

  let node digest item = if digest_of item = digest then codec.read item else None
end

module Counted = struct
  let calls = ref 0
  let node digest item = incr calls; checked digest item
end

module Consults_early (Cache : sig val table : (string, node) Hashtbl.t val node : string -> string -> node option end) = struct
  open Verifier

  type tree = node

  let open_ digest =
    match Hashtbl.find_opt Cache.table digest with
    | Some n -> map (fun _ -> n) next
    | None -> bind next (fun item -> match Cache.node digest item with Some n -> return n | None -> reject)

  let rec find path digest =
    bind (open_ digest) (fun n ->
        match (n, path) with
        | `right (l, r), right :: path -> find path (if right then r else l)
        | `left leaf, [] -> return (Some leaf)
        | _ -> return None)
end

(* These are wrong. *)

module Kept_before_the_check = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64

  let node digest item =
    match Hashtbl.find_opt table digest with
    | Some _ as hit -> hit
    | None -> Option.iter (Hashtbl.add table digest) (codec.read item); checked digest item
end

module Last_trusted = struct
  let last : node option ref = ref None
  let node = remembering (fun _ -> !last) (fun _ n -> last := Some n)
end

module Seeded = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64
  let () = Hashtbl.add table (hash "lsa") (`left "b")
  let node = remembering (Hashtbl.find_opt table) (Hashtbl.add table)
end

module Tires = struct
  let calls = ref 0
  let node digest item = incr calls; if !calls = 1_000_000_007 then codec.read item else checked digest item
end

module Keyed_by_a_prefix = struct
  let table : (string, node) Hashtbl.t = Hashtbl.create 64
  let key digest = String.sub digest 0 (min 31 (String.length digest))
  let node = remembering (fun d -> Hashtbl.find_opt table (key d)) (fun d -> Hashtbl.add table (key d))
end

module First_in_the_list = struct
  let all : (string * node) list ref = ref []
  let node = remembering (fun digest -> Option.map snd (List.find_opt (fun (d, _) -> d >= digest) !all)) (fun d n -> all := (d, n) :: !all)
end
