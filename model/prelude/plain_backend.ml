(* The built-in backend: one proof item for each [unauth], in a tagged wire format. *)

let hash s = Sha256.to_bin (Sha256.string s)

module Writer = struct
  type 'a evi = 'a -> string

  let string s = "s" ^ s
  let int n = "i" ^ string_of_int n
  let auth (_, digest) = string digest
  let sum left right = function `left a -> "l" ^ left a | `right b -> "r" ^ right b

  let pair first second (a, b) =
    let front = first a in
    "p" ^ string_of_int (String.length front) ^ ":" ^ front ^ second b
end

module Codec = struct
  type 'a evi = { write : 'a -> string; read : string -> 'a option }

  let from start s = String.sub s start (String.length s - start)
  let untag tag s = if String.length s >= 1 && s.[0] = tag then Some (from 1 s) else None

  (* Of all the spellings of a number, only the one that is written. *)
  let decimal s = match int_of_string_opt s with Some n when string_of_int n = s -> Some n | _ -> None

  let halves body =
    match String.index_opt body ':' with
    | None -> None
    | Some colon -> (
        let both = from (colon + 1) body in
        match decimal (String.sub body 0 colon) with
        | Some size when 0 <= size && size <= String.length both -> Some (String.sub both 0 size, from size both)
        | _ -> None)

  let string = { write = Writer.string; read = untag 's' }
  let int = { write = Writer.int; read = (fun s -> Option.bind (untag 'i' s) decimal) }
  let auth = string

  let sum left right =
    let read s =
      match (untag 'l' s, untag 'r' s) with
      | Some body, _ -> Option.map (fun a -> `left a) (left.read body)
      | _, Some body -> Option.map (fun b -> `right b) (right.read body)
      | None, None -> None
    in
    { write = Writer.sum left.write right.write; read }

  let pair first second =
    let read s =
      match Option.bind (untag 'p' s) halves with
      | None -> None
      | Some (front, back) -> (
          match (first.read front, second.read back) with Some a, Some b -> Some (a, b) | _ -> None)
    in
    { write = Writer.pair first.write second.write; read }
end

module Prover = struct
  type 'a auth = 'a * string
  type 'a m = unit -> string list * 'a

  module Authenticatable = Writer

  let return a () = ([], a)

  let bind c f () =
    let earlier, a = c () in
    let later, b = f a () in
    (earlier @ later, b)

  let emit item () = ([ item ], ())
  let auth write a = (a, hash (write a))
  let unauth write (a, _) () = ([ write a ], a)
  let run c = c ()
end

module Verifier = struct
  type 'a auth = string
  type 'a m = string list -> (string list * 'a) option

  module Authenticatable = Codec

  let return a proof = Some (proof, a)
  let bind c f proof = match c proof with Some (unread, a) -> f a unread | None -> None
  let next = function item :: unread -> Some (unread, item) | [] -> None
  let reject _ = None
  let auth evi a = hash (evi.Codec.write a)

  let unauth evi digest = function
    | item :: unread when hash item = digest -> Option.map (fun a -> (unread, a)) (evi.Codec.read item)
    | _ -> None

  let run c proof = Option.map snd (c proof)
end

module Ideal = struct
  type 'a auth = 'a
  type 'a m = unit -> 'a

  module Authenticatable = struct
    type 'a evi = unit

    let auth = ()
    let string = ()
    let int = ()
    let sum () () = ()
    let pair () () = ()
  end

  let return a () = a
  let bind c f () = f (c ()) ()
  let auth () a = a
  let unauth () a () = a
  let run c = c ()
end
