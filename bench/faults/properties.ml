(* The same properties as a QCheck test, as a careful team would write it. Honest queries come from the tree.
   A forgery is an honest query and proof with a few edits, which may bring in any digest of the tree. An
   exception fails a test too. *)

open QCheck2
open Table

let text =
  let open Gen in
  frequency
    [
      (4, string_size ~gen:(oneofl [ 'a'; 'b'; '0'; '1'; ' '; '\000' ]) (0 -- 3));
      (4, small_string ~gen:printable);
      (1, string_size (oneofl [ 31; 32; 33; 64 ]));
      (1, string_size (0 -- 600));
    ]

(* Trees of up to 40 leaves, of which some are balanced and some lean. *)
let tree =
  let open Gen in
  let grow self size =
    if size = 1 then map2 (fun key value -> Leaf (key, value)) text text
    else
      let* left = frequency [ (2, 1 -- (size - 1)); (1, oneofl [ 1; size - 1 ]) ] in
      map2 (fun l r -> Node (l, r)) (self left) (self (size - left))
  in
  sized_size (frequency [ (4, 1 -- 6); (1, 1 -- 40) ]) (fix grow)

let rec entries = function
  | Leaf (key, value) -> [ ([], key, value) ]
  | Node (l, r) ->
      let under step side = List.map (fun (path, key, value) -> (step :: path, key, value)) (entries side) in
      under Left l @ under Right r

let rec subtrees = function Node (l, r) as t -> (t :: subtrees l) @ subtrees r | t -> [ t ]
let honest = Gen.(tree >>= fun t -> pair (pure t) (oneofl (entries t)))

(* Cuts the list, or drops, adds or replaces one item. *)
let edit fresh items =
  let open Gen in
  let* at = 0 -- List.length items and* item = fresh in
  let front = List.filteri (fun i _ -> i < at) items and back = List.filteri (fun i _ -> i >= at) items in
  let rest = match back with [] -> [] | _ :: rest -> rest in
  oneofl [ front; back; front @ rest; front @ (item :: back); front @ (item :: rest); List.rev items ]

let edit_text s =
  Gen.map (fun bytes -> String.of_seq (List.to_seq bytes)) (edit Gen.char (List.of_seq (String.to_seq s)))

let tamper t ((path, key, value), proof) =
  let open Gen in
  let step = oneofl [ Left; Right ] and digest = map root (oneofl (subtrees t)) in
  let other s = oneof [ text; edit_text s ] and both = key ^ value in
  let cut at = (path, String.sub both 0 at, String.sub both at (String.length both - at)) in
  let item = oneof [ digest; digest >>= edit_text; text ] in
  oneof
    [
      map (fun path -> ((path, key, value), proof)) (edit step path);
      map (fun key -> ((path, key, value), proof)) (other key);
      map (fun value -> ((path, key, value), proof)) (other value);
      map (fun at -> (cut at, proof)) (0 -- String.length both);
      map (fun query -> (query, proof)) (oneofl (entries t));
      map (fun proof -> ((path, key, value), proof)) (edit item proof);
    ]

let forged =
  let open Gen in
  let* t, ((path, _, _) as query) = honest and* edits = 1 -- 3 in
  let rec go n attempt = if n = 0 then pure attempt else tamper t attempt >>= go (n - 1) in
  pair (pure t) (go edits (query, prove t path))

let is_complete (t, ((path, _, _) as query)) = verify (root t) query (prove t path)

let is_sound (t, (((path, key, value) as query), proof)) =
  (not (verify (root t) query proof)) || holds t path key value

(* It stops at the first failure, and spends no time on shrinking it. *)
let () =
  let rand = Random.State.make [| 0 |] and seconds = float_of_string Sys.argv.(1) in
  let check gen law = Test.check_exn ~rand (Test.make ~count:100 (Gen.set_shrink (fun _ -> Seq.empty) gen) law) in
  try
    while Sys.time () < seconds do
      check honest is_complete;
      check forged is_sound
    done
  with _ -> exit 1
