(* Changes that a team might make to [Monads.Reusing]: six that are right, and six that are wrong. *)

open Plain
open Monads

module With_header (Check : sig val strip : string list -> string list option end) = struct
  include Reusing

  module Prover = struct
    include Prover

    let run c = let items, a = run c in ("authentikit/2" :: items, a)
  end

  module Verifier = struct
    include Verifier

    let run c proof = Option.bind (Check.strip proof) (run c)
  end
end

module Header = With_header (struct let strip = function "authentikit/2" :: items -> Some items | _ -> None end)
module Header_taken_for_granted = With_header (struct let strip l = if List.hd l = "authentikit/2" then Some (List.tl l) else None end)

type envelope = { count : int; items : string list }

module With_envelope (Count : sig val of_items : string list -> int end) = struct
  include Reusing

  module Prover = struct
    include Prover

    let run c = let items, a = run c in ({ count = Count.of_items items; items }, a)
  end

  module Verifier = struct
    include Verifier

    let run c proof = if List.length proof.items = proof.count then run c proof.items else None
  end
end

module Envelope = With_envelope (struct let of_items = List.length end)
module Envelope_counts_in_a_byte = With_envelope (struct let of_items l = List.length l land 255 end)

module Newest_first = struct
  include Reusing

  module Prover = struct
    include Prover

    let run c = let (sent, _), a = c ([], Names.empty) in (sent, a)
  end

  module Verifier = struct
    include Verifier

    let run c proof = run c (List.rev proof)
  end
end

module Keyed_by_a_prefix = struct
  include Reusing

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, known) as state) =
      let key = String.sub digest 0 3 in
      match (Table.find_opt key known, unread) with
      | Some item, _ -> decode evi item state
      | None, item :: unread when hash item = digest -> decode evi item (unread, Table.add key item known)
      | None, _ -> None
  end
end

(* Only short items are worth the memory. *)
module With_admission (Verifiers : sig val admits : string -> bool end) = struct
  include Reusing

  module Prover = struct
    include Prover

    let unauth write (a, digest) ((sent, seen) as state) =
      if Names.mem digest seen then (state, a)
      else
        let item = write a in
        ((item :: sent, if String.length item <= 100 then Names.add digest seen else seen), a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, known) as state) =
      match (Table.find_opt digest known, unread) with
      | Some item, _ -> decode evi item state
      | None, item :: unread when hash item = digest ->
          decode evi item (unread, if Verifiers.admits item then Table.add digest item known else known)
      | None, _ -> None
  end
end

module Short_items_cached = With_admission (struct let admits item = String.length item < 101 end)
module Admissions_differ = With_admission (struct let admits item = String.length item < 100 end)

(* When the young table is full it becomes the old one. *)
module With_generations (Verifiers : sig val keeps : string Table.t -> string Table.t end) = struct
  include Reusing

  let room = 50

  module Prover = struct
    include Prover

    let unauth write (a, digest) ((sent, young, old, size) as state) =
      if Names.mem digest young || Names.mem digest old then (state, a)
      else if size = room then ((write a :: sent, Names.singleton digest, young, 1), a)
      else ((write a :: sent, Names.add digest young, old, size + 1), a)

    let run c = let (sent, _, _, _), a = c ([], Names.empty, Names.empty, 0) in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, young, old, size) as state) =
      match (Table.find_opt digest young, Table.find_opt digest old, unread) with
      | Some item, _, _ | _, Some item, _ -> decode evi item state
      | None, None, item :: unread when hash item = digest ->
          decode evi item
            (if size = room then (unread, Table.singleton digest item, Verifiers.keeps young, 1)
             else (unread, Table.add digest item young, old, size + 1))
      | _ -> None

    let run c proof = Option.map snd (c (proof, Table.empty, Table.empty, 0))
  end
end

module Generations = With_generations (struct let keeps young = young end)
module Old_generation_lost = With_generations (struct let keeps _ = Table.empty end)

(* Each item says what kind it is, so that others can be added. *)
module With_kinds (Kinds : sig val is_checked : char -> string -> string -> bool end) = struct
  include Accumulating

  module Prover = struct
    include Prover

    let unauth write (a, _) sent = (("N" ^ write a) :: sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest = function
      | item :: unread when item <> "" && Kinds.is_checked item.[0] (from 1 item) digest -> decode evi (from 1 item) unread
      | _ -> None
  end
end

module Kinds = With_kinds (struct let is_checked kind body digest = kind = 'N' && hash body = digest end)
module Local_kind_trusted = With_kinds (struct let is_checked kind body digest = kind = 'L' || hash body = digest end)
