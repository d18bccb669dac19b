open Stdlib

(* Each side is a process of its own: this program, started again. *)

let save file v =
  let channel = open_out_bin file in
  output_value channel v;
  close_out channel

let load file =
  let channel = open_in_bin file in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> input_value channel)

let apart name (work : 'a -> 'b) : 'a -> 'b option =
  let variable = "AUTHCHECK_" ^ name in
  Option.iter (fun file -> save file (work (load file)); exit 0) (Sys.getenv_opt variable);
  fun input ->
    let file = Filename.temp_file "authcheck" name in
    save file input;
    flush stdout;
    let status = Sys.command (variable ^ "=" ^ Filename.quote file ^ " " ^ Filename.quote Sys.executable_name) in
    let output = if status = 0 then Some (load file) else None in
    Sys.remove file;
    output

