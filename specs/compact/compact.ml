(* The proof is one string of framed items. Both sides remember the last 256 items, and skip those. *)

let capacity = 256
let touch digest entry cache = List.filteri (fun i _ -> i < capacity) ((digest, entry) :: List.remove_assoc digest cache)
let rec pack = function [] -> "" | item :: rest -> Varint.frame item ^ pack rest

let rec unpack message =
  if message = "" then Some []
  else Option.bind (Varint.unframe message) (fun (item, rest) -> Option.map (List.cons item) (unpack rest))

module Prover = struct
  include Accumulator.Prover

  type state = { sent : string list; recent : (string * unit) list }
  type 'a m = state -> state * 'a

  let emit item st = ({ st with sent = item :: st.sent }, ())

  let unauth write (a, digest) st =
    let sent = if List.mem_assoc digest st.recent then st.sent else write a :: st.sent in
    ({ sent; recent = touch digest () st.recent }, a)

  let run c =
    let st, a = c { sent = []; recent = [] } in
    (pack (List.rev st.sent), a)
end

module Verifier = struct
  type state = { unread : string list; recent : (string * string) list }
  type 'a auth = string
  type 'a m = state -> (state * 'a) option

  module Authenticatable = Wire.Codec

  let return a st = Some (st, a)
  let bind c f st = Option.bind (c st) (fun (st, a) -> f a st)
  let reject _ = None
  let next st = match st.unread with item :: unread -> Some ({ st with unread }, item) | [] -> None
  let auth (evi : 'a Wire.Codec.evi) a = Kit.hash (evi.write a)

  let unauth (evi : 'a Wire.Codec.evi) digest st =
    let accept item unread = Option.map (fun a -> ({ unread; recent = touch digest item st.recent }, a)) (evi.read item) in
    match (List.assoc_opt digest st.recent, st.unread) with
    | Some item, unread -> accept item unread
    | None, item :: unread when Kit.hash item = digest -> accept item unread
    | None, _ -> None

  let run c message = Option.bind (unpack message) (fun unread -> Option.map snd (c { unread; recent = [] }))
end
