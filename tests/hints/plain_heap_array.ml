(* Each node of the array is the hash of its children, and the verifier holds the node at its place. *)
open Lemmas open Heap_tree

let blank n i : bytes list = local List.init "from" n (fun _ -> Bytes.empty) i
let blanks n i = requires (0 <= i && i <= n); ensures (List.length (blank n i) = n - i); decreases (n - i)
let filled (data : string array) nodes i = let nodes = Array.of_list nodes and n = Array.length data in
  ignore (local Array.fold_left "from" (fun i x -> nodes.(n + i) <- hash_block x; i + 1) data i i); Array.to_list nodes
let fills data nodes i j = let n = Array.length data and after = filled data nodes i in
  requires (real after && n <= max_blocks && List.length nodes = 2 * n && 0 <= i && i <= n && n <= j && j < 2 * n);
  ensures (List.length after = 2 * n); decreases (n - i);
  if j < n + i then ensures (List.nth after j = List.nth nodes j)
  else let own = hash_block data.(j - n) in ensures (List.nth after j = own && real own)
let joined nodes i : bytes list = let nodes = Array.of_list nodes in (local build "for" nodes 1 i : unit); Array.to_list nodes
let parent nodes j = hash_children (List.nth nodes (2 * j)) (List.nth nodes ((2 * j) + 1))
let joins nodes n i j = let after = joined nodes i in
  requires (real after && n <= max_blocks && List.length nodes = 2 * n && 0 <= i && i < n && 1 <= j && j < 2 * n);
  ensures (List.length after = 2 * n); decreases i;
  ensures (if j > i then List.nth after j = List.nth nodes j else List.nth after j = parent after j && real (parent after j))
let leaves data = filled data (blank (2 * Array.length data) 0) 0
let tree data = joined (leaves data) (Array.length data - 1)
let is_node data j = 1 <= j && j < 2 * Array.length data && Array.length data <= max_blocks && real (leaves data, tree data)
let heap data j = let n = Array.length data in
  requires (is_node data j); blanks (2 * n) 0; fills data (blank (2 * n) 0) 0 (max j n); joins (leaves data) n (n - 1) j;
  let own = if j < n then parent (tree data) j else hash_block data.(j - n) in
  ensures (List.length (tree data) = 2 * n && List.nth (tree data) j = own && real own)

let compares a b diff i = let after = ref diff and a' = Bytes.to_string a and b' = Bytes.to_string b in
  (local same "for" a b after (Bytes.length a - 1) i : unit); requires (real !after && wide 32 [ a'; b' ] && 0 <= i && i <= 32); decreases (32 - i);
  ensures ((!after = 0) = (diff = 0 && suffix a' i = suffix b' i)); suffix_peeled a' i; suffix_peeled b' i
let climbed (path : bytes array) node digest used : bytes =
  let digest = ref digest in (local verify "while" path (ref node) digest (ref used) () : unit); !digest
let sound data path node digest (used : int) = let top = climbed path node digest used and at = List.nth (tree data) in
  requires (is_node data node && real top && top = at 1 && Bytes.length digest = 32); decreases node;
  ensures (digest = at node); heap data node; if node > 1 then heap data (node / 2)
let secure data (index, block) path = let node = Array.length data + index and digest = hash_block block in
  proves "security"; heap data 1; heap data node;
  if node > 1 then (heap data (node / 2);
    let above = if node land 1 = 0 then hash_children digest path.(0) else hash_children path.(0) digest in
    compares (climbed path (node / 2) above 1) (List.nth (tree data) 1) 0 0; sound data path (node / 2) above 1)
  else compares digest (List.nth (tree data) 1) 0 0

let tall node = ensures (0 <= depth node && depth node <= max 0 node); decreases node
let siblings data node n i : bytes list =
  local List.init "from" n (local path "fun" { blocks = Array.length data; nodes = Array.of_list (tree data) } node) i
let rec lists data node n i j = let found = siblings data node n i in
  requires (real found && 0 <= i && i <= n); ensures (List.length found = n - i); decreases (n - i);
  if i <= j && j < n then ensures (List.nth found (j - i) = List.nth (tree data) ((node lsr j) lxor 1));
  if i < n then lists data node n (i + 1) j
let rec complete data path first used = let node = first lsr used and found = siblings data first (depth first) 0 in
  requires (is_node data node && real found && 0 <= first && 0 <= used && used <= 62 && used = depth first - depth node);
  requires (path = Array.of_list found); ensures (climbed path node (List.nth (tree data) node) used = List.nth (tree data) 1);
  decreases node; heap data node; tall node; tall first; lists data first (depth first) 0 used;
  if node > 1 then (heap data (node / 2); tall (node / 2); shifted_once first used; complete data path first (used + 1))
let correct data (index, (_ : string)) = let node = Array.length data + index and top = List.nth (tree data) 1 in
  proves "correctness"; heap data 1; heap data node; tall node; lists data node (depth node) 0 0;
  if node > 1 then (heap data (node / 2); tall (node / 2); complete data (Array.of_list (siblings data node (depth node) 0)) node 1); compares top top 0 0
