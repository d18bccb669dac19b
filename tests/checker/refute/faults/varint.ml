(* The writer of a length goes on above 128, and the reader from 128 on. *)

open Common

let byte n = String.make 1 (Char.chr n)
let rec varint n = if (*<*) n <= 128 (*> n < 128 *) then byte n else byte (128 + (n mod 128)) ^ varint (n / 128)

let rec read_varint s at =
  if at >= String.length s || at > 6 then None
  else if Char.code s.[at] < 128 then Some (Char.code s.[at], at + 1)
  else Option.map (fun (high, stop) -> ((high * 128) + Char.code s.[at] - 128, stop)) (read_varint s (at + 1))

module Prover = struct
  include Held

  let get path t () =
    match audit path t with
    | Some (item, siblings) -> ((varint (String.length item) ^ item) :: siblings, Some item)
    | None -> ([], None)
end

module Verifier = struct
  include Seen

  let get path root proof =
    let* framed, proof = next proof in
    let* length, start = read_varint framed 0 in
    let* () = check (start + length = String.length framed) in
    let item = drop start framed in
    let* top, rest = climb path (leaf item) proof in
    if top = root then Some (rest, Some item) else None
end

module Ideal = struct
  include Plain

  let get path t () = find path t
end
