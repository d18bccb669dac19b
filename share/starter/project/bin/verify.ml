(* The verifier holds only the root, and takes a proof from anyone on its standard input. *)

module Store = Store.Make (Backend.Verifier)

let most_bytes = 1 lsl 24

let read_proof () =
  let message = Buffer.create 4096 in
  set_binary_mode_in stdin true;
  match Buffer.add_channel message stdin (most_bytes + 1) with
  | () -> None
  | exception End_of_file -> Authentikit.Message.decode (Buffer.contents message)

let is_root text = String.length text = 64 && String.for_all (String.contains "0123456789abcdef") text

let () =
  match Sys.argv with
  | [| _; root; key |] when is_root root -> (
      let digest = Sha256.to_bin (Sha256.of_hex root) in
      match Option.bind (read_proof ()) (Backend.Verifier.run (Store.find key digest)) with
      | Some (Some value) -> Printf.printf "%s=%s\n" key value
      | Some None -> Printf.printf "%s is absent\n" key
      | None ->
          prerr_endline "the proof is rejected";
          exit 1)
  | _ ->
      prerr_endline "usage: verify ROOT KEY <PROOF";
      exit 2
