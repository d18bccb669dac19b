(* Reads a page by its name. The verifier remembers pages by name alone, so a later run on another digest
   gets the earlier text. The mend: remember them by digest. *)

module Ideal = struct
  type page = Page of string

  let read (_name : string) (Page text) () = text
end

module Verifier = struct
  type page = Page of string

  let digest (Page text) = Sha256.to_bin (Sha256.string text)
  let seen : (string, string) Hashtbl.t = Hashtbl.create 16

  let read name root proof =
    match (Hashtbl.find_opt seen name, proof) with
    | Some text, _ :: rest -> Some (rest, text)
    | None, text :: rest when digest (Page text) = root ->
        Hashtbl.replace seen name text;
        Some (rest, text)
    | _ -> None
end
