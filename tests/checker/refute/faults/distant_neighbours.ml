(* The two leaves around an absent key need not be next to each other. *)

open Common

module Verifier = struct
  include Seen

  let steps text = List.init (String.length text) (fun i -> text.[i] = 'R')

  let member root = function
    | route :: item :: proof ->
        let* top, rest = climb (steps route) (leaf item) proof in
        if top = root then Some (steps route, item, rest) else None
    | _ -> None

  let rec adjacent p q =
    match (p, q) with
    | false :: p, true :: q -> List.for_all Fun.id p && (*<*) List.length q < 9 (*> List.for_all not q *)
    | a :: p, b :: q -> a = b && adjacent p q
    | _ -> false

  let absent key root proof =
    let* p, low, proof = member root proof in
    let* q, high, rest = member root proof in
    if low < key && key < high && adjacent p q then Some (rest, true) else None
end

module Ideal = struct
  include Plain

  let rec items = function Leaf item -> [ item ] | Node (l, r) -> items l @ items r
  let rec ascending = function a :: (b :: _ as rest) -> a < b && ascending rest | _ -> true
  let sorted (_ : string) t = ascending (items t)
  let absent key t () = not (List.mem key (items t))
end
