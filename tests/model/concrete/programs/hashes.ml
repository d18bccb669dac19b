(* The [sha] package. *)

open Check

let cases =
  [
    each [ 0; 1; 55; 56; 64; 200 ] (fun n -> Sha256.(let d = string (String.make n '\255') in (to_bin d, to_hex d)));
    each2 [ ""; "b" ] [ ""; "b" ] (fun s t -> Sha256.(equal (string s) (string t)));
    each [ (0, 0); (1, 2); (4, 0) ] (fun (i, n) -> Sha256.(to_hex (substring "abc" i n)));
    case (fun () ->
        let open Sha256 in
        let first = init () in
        update_string first "a";
        let second = copy first in
        update_substring second "xbc" 1 2;
        (to_hex (finalize first), to_hex (finalize second)));
  ]
