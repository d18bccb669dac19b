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

  let unit () = "u"
  let bool b = if b then "y" else "n"
  let option present = function None -> "0" | Some a -> "1" ^ present a
  let triple first second third (a, b, c) = "t" ^ pair first (pair second third) (a, (b, c))
  let rec list item = function [] -> "e" | head :: tail -> "c" ^ pair item (list item) (head, tail)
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

  let read_pair first second s =
    match Option.bind (untag 'p' s) halves with
    | None -> None
    | Some (front, back) -> ( match (first front, second back) with Some a, Some b -> Some (a, b) | _ -> None)

  let pair first second = { write = Writer.pair first.write second.write; read = read_pair first.read second.read }
  let unit = { write = Writer.unit; read = (fun s -> if s = "u" then Some () else None) }
  let bool = { write = Writer.bool; read = (fun s -> if s = "y" || s = "n" then Some (s = "y") else None) }

  (* Reads what follows [tag], and makes a value of it. *)
  let tagged tag read make s = Option.map make (Option.bind (untag tag s) read)

  let option present =
    let read s = if s = "0" then Some None else tagged '1' present.read Option.some s in
    { write = Writer.option present.write; read }

  let triple first second third =
    let nested = read_pair first.read (read_pair second.read third.read) in
    { write = Writer.triple first.write second.write third.write; read = tagged 't' nested (fun (a, (b, c)) -> (a, b, c)) }

  let list item =
    let rec read s = if s = "e" then Some [] else tagged 'c' (read_pair item.read read) (fun (head, tail) -> head :: tail) s in
    { write = Writer.list item.write; read }
end

(* What a client could define for itself. *)
module Notation (M : sig
  type 'a m

  val return : 'a -> 'a m
  val bind : 'a m -> ('a -> 'b m) -> 'b m
end) =
struct
  let ( >>= ) = M.bind
  let ( let* ) = M.bind
  let map f c = M.bind c (fun a -> M.return (f a))
  let ( let+ ) c f = map f c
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

  include Notation (struct type nonrec 'a m = 'a m let return = return let bind = bind end)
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

  include Notation (struct type nonrec 'a m = 'a m let return = return let bind = bind end)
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
    let unit = ()
    let bool = ()
    let option () = ()
    let triple () () () = ()
    let list () = ()
  end

  let return a () = a
  let bind c f () = f (c ()) ()
  let auth () a = a
  let unauth () a () = a
  let run c = c ()

  include Notation (struct type nonrec 'a m = 'a m let return = return let bind = bind end)
end
