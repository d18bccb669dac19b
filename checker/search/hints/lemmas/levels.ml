(* A root that is built level by level, with no tree. A node with no sibling moves up alone. *)

module Levels (H : sig
  val leaf : string -> string
  val node : string -> string -> string
  val up : string list -> string list
  val root : string list -> string
end) =
struct
  let width = String.length
  let fits h = width h = width (H.leaf "")
  let rec all_fit = function [] -> true | h :: rest -> fits h && all_fit rest
  let is_node l r = real (H.node l r) && (fits l || fits r)
  let leaves items = List.map H.leaf items

  (* On this level, or on one above it. *)
  let rec inside h level = List.mem h level || match level with _ :: _ :: _ -> inside h (H.up level) | _ -> false

  let rec up_halves level n =
    requires (n = List.length level);
    ensures (List.length (H.up level) = n - (n / 2));
    decreases n;
    match level with _ :: _ :: rest -> up_halves rest (n - 2) | _ -> ()

  let rec up_pairs level n i =
    requires (n = List.length level && 0 <= i && i < n);
    up_halves level n;
    let left = List.nth level (i - (i mod 2)) in
    ensures (List.nth (H.up level) (i / 2) = if i mod 2 = 0 && i = n - 1 then left else H.node left (List.nth level (i lor 1)));
    decreases i;
    match level with _ :: _ :: rest when i > 1 -> up_pairs rest (n - 2) (i - 2) | _ -> ()

  let rec among_leaves item l r items =
    requires (real (leaves items));
    ensures (all_fit (leaves items));
    if is_node l r then ensures (not (List.mem (H.node l r) (leaves items)));
    if real (H.leaf item) && List.mem (H.leaf item) (leaves items) then ensures (List.mem item items);
    decreases (size items);
    match items with _ :: rest -> among_leaves item l r rest | [] -> ()

  let rec among_pairs item l r level =
    let above = H.up level and node = H.node l r in
    requires (real above && all_fit level);
    ensures (all_fit above);
    if real (H.leaf item) && List.mem (H.leaf item) above then ensures (List.mem (H.leaf item) level);
    if is_node l r && List.mem node above then ensures (List.mem node level || (List.mem l level && List.mem r level));
    decreases (size level);
    match level with _ :: _ :: rest -> among_pairs item l r rest | _ -> ()

  let rec among_levels item l r level =
    let node = H.node l r in
    requires (real (H.root level) && all_fit level && level <> []);
    ensures (inside (H.root level) level && ends (inside node level, inside (H.leaf item) level, inside l level, inside r level));
    if real (H.leaf item) && inside (H.leaf item) level then ensures (List.mem (H.leaf item) level);
    if is_node l r && inside node level then ensures (List.mem node level || (inside l level && inside r level));
    decreases (rank (H.root level));
    match level with _ :: _ :: _ -> among_pairs item l r level; among_levels item l r (H.up level) | _ -> ()

  let is_built items = real (leaves items) && real (H.root (leaves items))

  (* The digest is that of some node of the tree over the items. *)
  let is_part h items = if items = [] then h = H.root [] else inside h (leaves items)

  (* The root is a part, the halves of a part are parts, and only the items give leaves. *)
  let parts item l r items =
    requires (is_built items);
    ensures (is_part (H.root (leaves items)) items);
    if is_node l r && is_part (H.node l r) items then ensures (is_part l items && is_part r items);
    if real (H.leaf item) && is_part (H.leaf item) items then ensures (List.mem item items);
    among_leaves item l r items;
    if items <> [] then among_levels item l r (leaves items)
end
