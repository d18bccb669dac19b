(* The counts leave no read of an unwritten slot, so each digest in the queue is that of a subtree. *)
open Flagged
open Reference

let rec inside h t = digest "tree" t = h || match t with Node (l, r) -> inside h l || inside h r | _ -> false
let is_inside node t = let h = Layout.digest node in real h && h <> Layout.zero && inside h t

let parts a b item t =
  requires (real (digest "tree" t)); decreases (size t);
  if is_inside (Node (a, b)) t && (String.length a = 32 || String.length b = 32) then ensures (inside a t && inside b t);
  if is_inside (Leaf item) t then ensures (contains t item)

let slot slots i = Option.value (Hashtbl.find_opt slots i) ~default:Layout.zero
let pushed slots tail node = let slots = Hashtbl.copy slots in Hashtbl.replace slots tail (Layout.digest node); slots

let top flags slots head tail (siblings : string list) i =
  let slots = Hashtbl.copy slots and tail = ref tail and siblings = ref siblings in
  match local Verifier.root_of "for" flags slots (ref head) tail siblings (String.length flags - 1) i with
  | _ when !siblings = [] -> Some (slot slots (!tail - 1))
  | _ | (exception _) -> None

let accepts t flags slots head tail siblings i =
  let run = top flags slots head tail siblings i and n = String.length flags in
  real run && run = Some (digest "tree" t) && real (digest "tree" t) && 0 <= i && i <= n && n <= 1 lsl 57
  && 0 <= head && head <= 2 * i && 0 <= tail && tail <= i + (1 lsl 57) && List.length siblings = head - tail + 1 + n - i

let rec sound t flags (slots : (int, string) Hashtbl.t) head tail siblings i j =
  requires (accepts t flags slots head tail siblings i); decreases (String.length flags - i); ensures (head < tail);
  if head <= j && j < tail && String.length (slot slots j) = 32 then ensures (inside (slot slots j) t);
  if i < String.length flags then (
    let a = slot slots head in
    let b, head, siblings = if flags.[i] = 'q' then (slot slots (head + 1), head + 2, siblings) else (List.hd siblings, head + 1, List.tl siblings) in
    let next = sound t flags (pushed slots tail (Node (a, b))) head (tail + 1) siblings (i + 1) in
    next j; next tail; parts a b "" t)

let filled slots tail items =
  let slots = Hashtbl.copy slots and tail = ref tail in
  List.iter (fun item -> local Verifier.root_of "push" slots tail (Layout.Leaf item)) items; (slots, !tail)

let rec fills (slots : (int, string) Hashtbl.t) tail items j =
  let after, last = filled slots tail items in
  requires (real last && 0 <= tail && List.length items <= max_int - tail); decreases (size items);
  ensures (last = tail + List.length items && (j >= tail || slot after j = slot slots j));
  match items with item :: rest -> fills (pushed slots tail (Leaf item)) (tail + 1) rest j | [] -> ()

let rec all_inside t flags siblings slots tail items =
  let after, last = filled slots tail items in
  requires (real last && 0 <= tail && List.length items <= max_int - tail && accepts t flags after 0 last siblings 0);
  ensures (contains_all items t ()); decreases (size items);
  match items with
  | [] -> ()
  | item :: rest ->
      let slots = pushed slots tail (Leaf item) in
      fills slots (tail + 1) rest tail; sound t flags after 0 last siblings 0 tail; parts "" "" item t;
      all_inside t flags siblings slots (tail + 1) rest

let reads n proof =
  let run = Verifier.read_siblings n proof in
  requires (real run); decreases n; Option.iter (fun (_, read) -> ensures (List.length read = max n 0)) run
let secure items = proves "security"; if items <> [] then fills (Hashtbl.create 16) 0 items 0
