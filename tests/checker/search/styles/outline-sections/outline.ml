(* Reads one heading of a large document, addressed by section numbers such as [2; 0; 3].
   For each section on the way, the server (not written in OCaml) sends its heading and its children's hashes in one block. *)

let sha s = Sha256.to_bin (Sha256.string s)

module Client = struct
  type section = { heading : string; subsections : string list }

  let seal heading block = sha ("section" ^ sha heading ^ block)
  let digest s = seal s.heading (String.concat "" s.subsections)

  let open_section expected = function
    | heading :: block :: rest when seal heading block = expected -> Some (heading, block, rest)
    | _ -> None

  let count block = String.length block / 32

  let rec heading_at numbers root items =
    Option.bind (open_section root items) @@ fun (heading, block, rest) ->
    match numbers with
    | [] -> Some (rest, Some heading)
    | n :: deeper when n >= 0 && n < count block -> heading_at deeper (String.sub block (32 * n) 32) rest
    | _ -> Some (rest, None)

  let chapters root items = Option.map (fun (_, block, rest) -> (rest, count block)) (open_section root items)
end

module Document = struct
  type section = { heading : string; subsections : section list }

  let child s n = if n < 0 then None else List.nth_opt s.subsections n

  let heading_at numbers doc () =
    List.fold_left (fun s n -> Option.bind s (fun s -> child s n)) (Some doc) numbers
    |> Option.map (fun s -> s.heading)

  let chapters doc () = List.length doc.subsections
end
