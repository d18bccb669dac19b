(* Backends with members that send and take single items, and operations that are written once for all of them. *)

open Monads

module type SENDER = sig
  type 'a m

  val return : 'a -> 'a m
  val bind : 'a m -> ('a -> 'b m) -> 'b m
  val put : string -> unit m
end

module type TAKER = sig
  type 'a m

  val return : 'a -> 'a m
  val bind : 'a m -> ('a -> 'b m) -> 'b m
  val get : string m
  val no : 'a m
end

(* The oldest entry of a chain. The verifier's recursion stands on the left of a [bind]. *)

let link = Plain.Codec.(sum string (pair string auth))

module Sends (K : SENDER) = struct
  type chain = [ `left of string | `right of string * (chain * string) ]

  let rec oldest ((chain : chain), _) =
    match chain with
    | `left entry -> K.bind (K.put "first") (fun () -> K.bind (K.put entry) (fun () -> K.return entry))
    | `right (entry, older) -> K.bind (K.put "later") (fun () -> K.bind (K.put entry) (fun () -> oldest older))
end

module Takes (K : TAKER) = struct
  let ( let* ) = K.bind

  let rec climb () =
    let* kind = K.get in
    let* entry = K.get in
    if kind = "first" then K.return (entry, Plain.hash (link.write (`left entry)))
    else
      let* found, below = climb () in
      K.return (found, Plain.hash (link.write (`right (entry, below))))

  let oldest root =
    let* found, digest = climb () in
    if digest = root then K.return found else K.no
end

module Trusts (K : TAKER) = struct
  include Takes (K)

  let oldest (_ : string) = K.bind (climb ()) (fun (found, _) -> K.return found)
end

module Reference = struct
  type chain = [ `left of string | `right of string * chain ]

  let rec oldest (chain : chain) () = match chain with `left entry -> entry | `right (_, older) -> oldest older ()
end

(* Right members. *)

module Cached = struct
  include Reusing

  module Prover = struct
    include Prover

    type 'a m = string list * Names.t -> (string list * Names.t) * 'a

    let put item (sent, seen) = ((item :: sent, seen), ())
  end

  module Verifier = struct
    include Verifier

    type 'a m = string list * string Table.t -> ((string list * string Table.t) * 'a) option

    let get = function item :: unread, known -> Some ((unread, known), item) | [], _ -> None
    let no _ = None
  end
end

module On_the_heap = struct
  include Global_streams

  module Prover = struct
    include Prover

    let put item () = output := item :: !output
  end

  module Verifier = struct
    include Verifier

    let get () = let item = List.hd !input in input := List.tl !input; item
    let no () = failwith "rejected"
  end
end

module Wrapped = struct
  include Continuations

  module Prover = struct
    include Prover

    type 'a m = Step of (string list -> string list * 'a)

    let return a = Step (fun sent -> (sent, a))
    let bind (Step c) f = Step (fun sent -> let sent, a = c sent in let (Step d) = f a in d sent)
    let put item = Step (fun sent -> (item :: sent, ()))
    let unauth write (a, _) = Step (fun sent -> (write a :: sent, a))
    let run (Step c) = let sent, a = c [] in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let get = { go = (fun proof k -> match proof with item :: rest -> k rest item | [] -> None) }
    let no = { go = (fun _ _ -> None) }
  end
end

(* Wrong members, on backends that are right. *)

module Puts_twice = struct
  include Cached
  module Prover = struct include Prover let put item (sent, seen) = ((item :: item :: sent, seen), ()) end
end

module Puts_first = struct
  include Cached
  module Prover = struct include Prover let put item (sent, seen) = ((sent @ [ item ], seen), ()) end
end

module Put_marks_as_sent = struct
  include Cached
  module Prover = struct include Prover let put item (sent, seen) = ((item :: sent, Names.add (Plain.hash item) seen), ()) end
end

module Get_stays = struct
  include Cached

  module Verifier = struct
    include Verifier

    let get ((unread, _) as state) = match unread with item :: _ -> Some (state, item) | [] -> None
  end
end

module Get_invents = struct
  include Cached

  module Verifier = struct
    include Verifier

    let get = function [], known -> Some (([], known), "later") | state -> get state
  end
end

module Get_files_rubbish = struct
  include Cached

  module Verifier = struct
    include Verifier

    let get (unread, known) = get (unread, Table.add "digest" "rubbish" known)
  end
end

module No_raises = struct
  include On_the_heap
  module Verifier = struct include Verifier let no () = raise Exit end
end

(* Operations that go around the members. On the plain monad each would do what the right one does. *)

module Around = struct
  module Sends_wrapped = Sends (Wrapped.Prover)
  module Sends = Sends (On_the_heap.Prover)
  module Takes = Takes (On_the_heap.Verifier)
  open On_the_heap

  module Runs_a_step = struct let oldest chain = Prover.put "more" (); Sends.oldest chain end
  module Runs_twice = struct let oldest chain state = ignore (Sends.oldest chain state); Sends.oldest chain state end
  module Writes_the_cell = struct let oldest chain = Prover.output := []; Sends.oldest chain end
  module Reads_the_cell = struct let oldest root = if !Verifier.input = [] then Takes.oldest root else Verifier.return "" end
  module Catches = struct let oldest root state = try Takes.oldest root state with Failure _ -> "" end
  module Builds_rubbish = struct
    let oldest chain = ignore (Wrapped.Prover.bind (Obj.magic 0) Wrapped.Prover.return); Sends_wrapped.oldest chain
  end
end

(* Each run makes a cell with two fields. *)
module Counting = struct
  module Prover = Plain.Prover
  module Ideal = Plain.Ideal

  module Verifier = struct
    type state = { mutable unread : string list; mutable count : int }

    module Authenticatable = Plain.Verifier.Authenticatable

    let return a _ = Some a
    let bind c f state = Option.bind (c state) (fun a -> f a state)
    let auth = Plain.Verifier.auth

    let unauth evi digest state =
      state.count <- state.count + 1;
      Option.map (fun (unread, a) -> state.unread <- unread; a) (Plain.Verifier.unauth evi digest state.unread)

    let run c unread = c { unread; count = 0 }
  end
end
