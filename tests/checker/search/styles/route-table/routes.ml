(* Longest-prefix match for IPv4, in a trie over the bits of the address. *)

type t = Empty | Node of { hop : string option; zero : t; one : t }

type proof =
  | Dead_end
  | Host of { hop : string option; zero : string; one : string }
  | Step of { hop : string option; other : string; below : proof }

let sha s = Sha256.to_bin (Sha256.string s)
let empty_hash = sha "E"

let node_hash hop zero one =
  sha (String.concat "" [ "N"; zero; one; (match hop with None -> "" | Some name -> "via " ^ name) ])

let rec hash = function Empty -> empty_hash | Node n -> node_hash n.hop (hash n.zero) (hash n.one)
let bit addr depth = (addr lsr (31 - depth)) land 1 = 1
let prefer longer shorter = match longer with Some _ -> longer | None -> shorter

let rec lookup ?(depth = 0) addr = function
  | Empty -> None
  | Node n when depth = 32 -> n.hop
  | Node n -> prefer (lookup ~depth:(depth + 1) addr (if bit addr depth then n.one else n.zero)) n.hop

let rec prove ?(depth = 0) addr = function
  | Empty -> Dead_end
  | Node n when depth = 32 -> Host { hop = n.hop; zero = hash n.zero; one = hash n.one }
  | Node n ->
      let next, other = if bit addr depth then (n.one, n.zero) else (n.zero, n.one) in
      Step { hop = n.hop; other = hash other; below = prove ~depth:(depth + 1) addr next }

let is_hash s = String.length s = 32

let rec replay addr depth = function
  | Dead_end -> Some (empty_hash, None)
  | Host { hop; zero; one } when depth = 32 && is_hash zero && is_hash one -> Some (node_hash hop zero one, hop)
  | Step { hop; other; below } when depth < 32 && is_hash other ->
      replay addr (depth + 1) below
      |> Option.map (fun (h, best) ->
             ((if bit addr depth then node_hash hop other h else node_hash hop h other), prefer best hop))
  | Host _ | Step _ -> None

let verify root addr hop proof = replay addr 0 proof = Some (root, hop)
