(* Frames whose lengths have seven bits to a byte, the low ones first. *)

let from start s = String.sub s start (String.length s - start)
let byte n = String.make 1 (Char.chr n)
let rec varint n = if n < 128 then byte n else byte (128 + (n land 127)) ^ varint (n lsr 7)

let rec read_varint s =
  if s = "" then None
  else
    let low = Char.code s.[0] in
    if low < 128 then Some (low, from 1 s)
    else Option.map (fun (high, rest) -> (low - 128 + (128 * high), rest)) (read_varint (from 1 s))

let frame item = varint (String.length item) ^ item

(* The item at the front, and what follows it. *)
let unframe s =
  match read_varint s with
  | Some (size, rest) when 0 <= size && size <= String.length rest -> Some (String.sub rest 0 size, from size rest)
  | _ -> None
