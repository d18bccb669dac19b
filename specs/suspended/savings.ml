(* Prints the bytes of the items that prove one lookup in a full Merkle tree, on the plain backend and on this one. *)

module Lookup (K : Kit.AUTHENTIKIT) = struct
  include Merkle.Make (K)

  let rec full depth = if depth = 0 then leaf (String.make 32 'x') else let half = full (depth - 1) in branch half half
  let at depth = retrieve (List.init depth (fun i -> if i mod 2 = 0 then `L else `R)) (full depth)
end

module Plain_prover = Lookup (Plain.Prover)
module Prover = Lookup (Suspended.Prover)
module Verifier = Lookup (Suspended.Verifier)

let size items = String.length (String.concat "" items)

let () =
  [ 4; 10; 20 ]
  |> List.iter (fun depth ->
         let plain, leaf = Plain.Prover.run (Plain_prover.at depth) in
         let items, _ = Suspended.Prover.run (Prover.at depth) in
         assert (Suspended.Verifier.run (Verifier.at depth) items = Some leaf);
         let saved = size plain - size items in
         Printf.printf "| %d | %d | %d | %d (%d%%) |\n" depth (size plain) (size items) saved (100 * saved / size plain))
