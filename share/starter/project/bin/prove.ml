(* The prover holds the data: a file with a KEY=VALUE on each line. *)

module Store = Store.Make (Backend.Prover)

let binding line =
  match String.split_on_char '=' (String.trim line) with
  | [ "" ] | [] -> None
  | key :: rest -> Some (key, String.concat "=" rest)

let load path =
  let file = open_in_bin path in
  let rec lines read = match input_line file with line -> lines (line :: read) | exception End_of_file -> read in
  Store.of_list (List.filter_map binding (List.rev (lines [])))

let () =
  match Sys.argv with
  | [| _; path |] -> print_endline (Sha256.to_hex (Sha256.of_bin (Bytes.of_string (snd (load path)))))
  | [| _; path; key |] ->
      let proof, _ = Backend.Prover.run (Store.find key (load path)) in
      set_binary_mode_out stdout true;
      print_string (Authentikit.Message.encode proof)
  | _ ->
      prerr_endline "usage: prove FILE      prints the root\n       prove FILE KEY  prints a proof";
      exit 2
