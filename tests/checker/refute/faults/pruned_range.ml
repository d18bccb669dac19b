(* A subtree is left out of a range when its separator equals the upper bound. *)

open Common

let node l key r = "\001" ^ l ^ r ^ string_of_int key

module Verifier = struct
  type tree = Nil | Key of string * int * string

  let digest = function Nil -> hash "" | Key (l, key, r) -> hash (node l key r)

  let rec range low high expected proof =
    let* text, proof = next proof in
    let* () = check (hash text = expected) in
    if text = "" then Some (proof, [])
    else
      let key = int_of_string (drop 65 text) in
      let side wanted at proof = if wanted then range low high (String.sub text at 32) proof else Some (proof, []) in
      let* proof, before = side (low < key) 1 proof in
      let* proof, after = side ((*<*) key + 1 < high (*> key < high *)) 33 proof in
      Some (proof, before @ (if low <= key && key <= high then [ key ] else []) @ after)
end

module Ideal = struct
  type tree = Nil | Key of tree * int * tree

  let rec keys = function Nil -> [] | Key (l, key, r) -> keys l @ (key :: keys r)
  let rec ascending = function a :: (b :: _ as rest) -> a < b && ascending rest | _ -> true
  let ordered (_ : int) (_ : int) t = ascending (keys t)
  let range low high t () = List.filter (fun key -> low <= key && key <= high) (keys t)
end
