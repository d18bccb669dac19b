(* [Monads.Reusing] with other names, its tuples and fields in another order, and its code moved into helpers. *)

module Bag = Set.Make (String)
module Shelf = Map.Make (String)

let flip (a, b) = (b, a)
let stamp text = text |> Sha256.string |> Sha256.to_bin

module Prover = struct
  type luggage = { been : Bag.t; trail : string list }

  module Authenticatable = struct
    let string = Plain.Writer.string
    let int = Plain.Writer.int
    let pair = Plain.Writer.pair
    let sum = Plain.Writer.sum
    let auth sealed = Plain.Writer.auth (flip sealed)
  end

  let carry (x, y) onward = onward x y
  let return x y = (x, y)
  let bind this that y = carry (this y) that
  let auth ink x = (stamp (ink x), x)
  let pack mark text y = { trail = text :: y.trail; been = Bag.add mark y.been }
  let unauth ink (mark, x) y = return x (if Bag.mem mark y.been then y else pack mark (ink x) y)
  let rec turn = function [] -> [] | x :: rest -> turn rest @ [ x ]
  let run this = carry (this { been = Bag.empty; trail = [] }) (fun x y -> (turn y.trail, x))
end

module Verifier = struct
  type 'a tool = { undo : string -> 'a option; does : 'a -> string }
  type desk = { shelf : string Shelf.t; tray : string list }
  type 'a fate = Lost | Found of 'a * desk

  module Authenticatable = struct
    let into (e : 'a Plain.Codec.evi) = { undo = e.read; does = e.write }
    let back t = { Plain.Codec.read = t.undo; write = t.does }
    let string = into Plain.Codec.string
    let int = into Plain.Codec.int
    let auth = string
    let pair x y = into (Plain.Codec.pair (back x) (back y))
    let sum x y = into (Plain.Codec.sum (back x) (back y))
  end

  let return x desk = Found (x, desk)
  let case lost found = function Lost -> lost | Found (x, desk) -> found x desk
  let bind this that desk = case Lost that (this desk)
  let auth tool x = stamp (tool.does x)

  let fetch mark desk =
    match desk.tray with
    | _ when Shelf.mem mark desk.shelf -> Found (Shelf.find mark desk.shelf, desk)
    | text :: tray when mark = stamp text -> Found (text, { tray; shelf = Shelf.add mark text desk.shelf })
    | _ -> Lost

  let unauth tool mark = bind (fetch mark) (fun text desk -> Option.fold ~none:Lost ~some:(Fun.flip return desk) (tool.undo text))
  let run this tray = case None (fun x _ -> Some x) (this { shelf = Shelf.empty; tray })
end

module Ideal = Plain.Ideal

(* [Wrong.Cache_falls_behind], likewise. *)
module Falls_behind = struct
  module Prover = Prover
  module Ideal = Ideal

  module Verifier = struct
    include Verifier

    let forget mark x desk = Found (x, { desk with shelf = Shelf.remove mark desk.shelf })
    let unauth tool mark desk = bind (unauth tool mark) (if List.length desk.tray = 4321 then forget mark else return) desk
  end
end
