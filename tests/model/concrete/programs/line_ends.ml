(* With CRLF line ends, each case has one result under OCaml 4.13, and another under 5.3. *)

open Check

let banner = "a
b"

let cases =
  [
    case (fun () -> banner);
    case (fun () -> String.length ({x|a
|x}));
    case (fun () -> "\r
" = "\r\n");
    case (fun () -> match "\n" with "
" -> 1 | _ -> 0);
    case (fun () -> Printf.sprintf "%d
" 1);
  ]
