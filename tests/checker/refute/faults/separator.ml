(* Raw digests are joined with a byte that they can hold. *)

open Common

let spell = (*<*) Fun.id (*> fun d -> String.concat "" (List.init 32 (fun i -> Printf.sprintf "%03d" (Char.code d.[i]))) *)
let read = (*<*) Fun.id (*> fun t -> try String.init 32 (fun i -> Char.chr (int_of_string (String.sub t (3 * i) 3))) with _ -> "" *)

module Prover = struct
  include Held

  let get path t () =
    match audit path t with
    | Some (item, siblings) -> ([ item; String.concat "\n" (List.map spell siblings) ], Some item)
    | None -> ([], None)
end

module Verifier = struct
  include Seen

  let get path root = function
    | item :: lines :: rest ->
        let* top, _ = climb path (leaf item) (List.map read (String.split_on_char '\n' lines)) in
        if top = root then Some (rest, Some item) else None
    | _ -> None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
