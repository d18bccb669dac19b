(* Runs each example structure on the three sides of the plain backend, against a model. *)

let keys = List.init 120 (fun i -> i * 37 mod 101)
let probes = List.init 105 (fun i -> i - 2)

module Script (K : Kit.AUTHENTIKIT) = struct
  module Merkle = Merkle_tree.Make (K)
  module Search = Search_tree.Make (K)
  module Balanced = Red_black.Make (K)
  module Skip = Skip_list.Make (K)

  let ( let* ) = K.bind
  let rec fold step state = function [] -> K.return state | x :: rest -> K.bind (step x state) (fun s -> fold step s rest)
  let fill add empty = fold (fun (i, key) -> add key (string_of_int i)) empty (List.mapi (fun i key -> (i, key)) keys)
  let probe find t = fold (fun key found -> K.bind (find key t) (fun v -> K.return (v :: found))) [] (List.rev probes)

  let all =
    let* merkle = fill Merkle.set (Option.get (Merkle.of_list (List.init 101 (fun _ -> "")))) in
    let* search = fill Search.add Search.empty in
    let* odd = fold Search.remove search (List.filter (fun key -> key mod 2 = 0) keys) in
    let* balanced = fill Balanced.add Balanced.empty in
    let* skip = fill Skip.add Skip.empty in
    let answers =
      [ probe Merkle.get merkle; probe Search.find search; probe Balanced.find balanced; probe Skip.find skip;
        probe Search.find odd ]
    in
    fold (fun answer all -> K.bind answer (fun a -> K.return (all @ [ a ]))) [] answers

  let sorted add empty = fold (fun key -> add key "") empty (List.init 255 Fun.id)
end

module P = Script (Plain.Prover)
module V = Script (Plain.Verifier)
module I = Script (Ideal)

let () =
  let latest = List.rev (List.mapi (fun i key -> (key, string_of_int i)) keys) in
  let model = List.map (fun key -> List.assoc_opt key latest) probes in
  let odd = List.map2 (fun key found -> if key mod 2 = 0 then None else found) probes model in
  let expected = [ model; model; model; model; odd ] in
  let proof, answers = Plain.Prover.run P.all in
  assert (answers = expected && Ideal.run I.all = expected);
  assert (Plain.Verifier.run V.all proof = Some expected);
  assert (Plain.Verifier.run V.all (List.tl proof) = None);

  let build c = snd (Plain.Prover.run c) in
  let longest find t = List.fold_left max 0 (List.init 255 (fun key -> List.length (fst (Plain.Prover.run (find key t))))) in
  assert (longest P.Balanced.find (build (P.sorted P.Balanced.add P.Balanced.empty)) <= 17);
  let skip = build (P.sorted P.Skip.add P.Skip.empty) in
  assert (longest P.Skip.find skip <= 32);
  assert (snd skip = snd (build (P.fold (fun key -> P.Skip.add key "") P.Skip.empty (List.init 255 (fun i -> 254 - i)))));
  print_string "ok"
