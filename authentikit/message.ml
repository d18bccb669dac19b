(* A proof as one string, for a file or a socket: each item follows its length in decimal and a colon.
   Both directions take linear time and constant stack. *)

let encode items =
  let out = Buffer.create 256 in
  List.iter (fun item -> Buffer.add_string out (string_of_int (String.length item) ^ ":" ^ item)) items;
  Buffer.contents out

(* [None] for any string that [encode] does not give. *)
let decode message =
  let rec read at items =
    if at >= String.length message then Some (List.rev items)
    else
      match String.index_from_opt message at ':' with
      | None -> None
      | Some colon -> (
          let start = colon + 1 in
          match Wire.decimal (String.sub message at (colon - at)) with
          | Some size when 0 <= size && size <= String.length message - start ->
              read (start + size) (String.sub message start size :: items)
          | _ -> None)
  in
  read 0 []
