(* Right backends, each with a state or a monad in another style than [Plain], the built-in one. *)

open Plain
module Names = Set.Make (String)
module Table = Map.Make (String)

let decode evi item state = Option.map (fun a -> (state, a)) (evi.Codec.read item)

module Accumulating = struct
  include Plain

  module Prover = struct
    include Prover

    let return a sent = (sent, a)
    let bind c f sent = let sent, a = c sent in f a sent
    let unauth write (a, _) sent = (write a :: sent, a)
    let run c = let sent, a = c [] in (List.rev sent, a)
  end
end

(* Computations in constructors and records, errors with reasons, and signatures that hide it all. *)
module Sealed = struct
  module type COMMON = sig
    type 'a auth
    type 'a m

    module Authenticatable : sig
      type 'a evi

      val auth : 'a auth evi
      val string : string evi
      val int : int evi
      val pair : 'a evi -> 'b evi -> ('a * 'b) evi
      val sum : 'a evi -> 'b evi -> [ `left of 'a | `right of 'b ] evi
    end

    val return : 'a -> 'a m
    val bind : 'a m -> ('a -> 'b m) -> 'b m
    val auth : 'a Authenticatable.evi -> 'a -> 'a auth
    val unauth : 'a Authenticatable.evi -> 'a auth -> 'a m
  end

  module Prover : sig include COMMON val run : 'a m -> string list * 'a end = struct
    type 'a auth = Node of { digest : string; contents : 'a }
    type 'a output = { result : 'a; newest_first : string list; size : int }
    type 'a m = Deferred of (unit -> 'a output)

    module Authenticatable = struct include Writer let auth (Node n) = string n.digest end

    let force (Deferred c) = c ()
    let return result = Deferred (fun () -> { result; newest_first = []; size = 0 })

    let bind c f =
      Deferred (fun () ->
          let x = force c in
          let y = force (f x.result) in
          { y with newest_first = y.newest_first @ x.newest_first; size = x.size + y.size })

    let auth write contents = Node { digest = hash (write contents); contents }

    let unauth write (Node n) =
      Deferred (fun () -> let item = write n.contents in
                 { result = n.contents; newest_first = [ item ]; size = String.length item })

    let run c = let x = force c in (List.fold_left (fun l item -> item :: l) [] x.newest_first, x.result)
  end

  module Verifier : sig include COMMON val run : 'a m -> string list -> 'a option end = struct
    type 'a auth = Digest of string
    type reason = Short | Forged of string | Garbled
    type 'a m = { step : int -> string list -> ('a * int * string list, int * reason) result }

    module Authenticatable = struct
      include Codec

      let auth = { write = (fun (Digest d) -> string.write d); read = (fun s -> Option.map (fun d -> Digest d) (string.read s)) }
    end

    let return a = { step = (fun at proof -> Ok (a, at, proof)) }
    let bind c f = { step = (fun at proof -> Result.bind (c.step at proof) (fun (a, at, proof) -> (f a).step at proof)) }
    let auth evi a = Digest (hash (evi.Codec.write a))

    let unauth evi (Digest expected) =
      let step at = function
        | [] -> Error (at, Short)
        | item :: _ when String.compare (hash item) expected <> 0 -> Error (at, Forged item)
        | item :: rest -> ( match evi.Codec.read item with Some a -> Ok (a, at + 1, rest) | None -> Error (at, Garbled))
      in
      { step }

    let run c proof = match c.step 0 proof with Ok (a, _, []) -> Some a | Ok _ | Error (_, (Short | Forged _ | Garbled)) -> None
  end

  module Ideal = Ideal
end

(* Both proofs in top-level cells, which are tidied however a run ends. *)
module Global_streams = struct
  include Plain

  module Prover = struct
    include Ideal
    module Authenticatable = Writer

    let output : string list ref = ref []
    let auth = Prover.auth
    let unauth write (a, _) () = output := write a :: !output; a
    let run c = Fun.protect ~finally:(fun () -> output := []) (fun () -> let a = c () in (List.rev !output, a))
  end

  module Verifier = struct
    include Ideal
    module Authenticatable = Codec

    let input : string list ref = ref []
    let auth = Verifier.auth

    let unauth evi digest () =
      let item = List.hd !input in
      input := List.tl !input;
      if hash item = digest then Option.get (evi.Codec.read item) else failwith "forged"

    let run c proof = input := proof; match c () with a -> Some a | exception Failure _ -> None
  end
end

module Queues = struct
  include Plain

  module Prover = struct
    include Prover

    let return a _ = a
    let bind c f queue = let a = c queue in f a queue
    let unauth write (a, _) queue = Queue.add (write a) queue; a
    let run c = let queue = Queue.create () in let a = c queue in (List.of_seq (Queue.to_seq queue), a)
  end

  module Verifier = struct
    include Verifier

    let return a _ = Some a
    let bind c f queue = Option.bind (c queue) (fun a -> f a queue)

    let unauth evi digest queue =
      match Queue.take_opt queue with Some item when hash item = digest -> evi.Codec.read item | _ -> None

    let run c proof = let queue = Queue.create () in List.iter (fun item -> Queue.add item queue) proof; c queue
  end
end

module Indexed = struct
  include Plain

  module Verifier = struct
    include Verifier

    type cursor = { items : string array; mutable next : int }

    let return a _ = Some a
    let bind c f cursor = Option.bind (c cursor) (fun a -> f a cursor)

    let unauth evi digest cursor =
      if cursor.next >= Array.length cursor.items then None
      else begin
        let item = cursor.items.(cursor.next) in
        cursor.next <- cursor.next + 1;
        if hash item = digest then evi.Codec.read item else None
      end

    let run c proof = c { items = Array.of_list proof; next = 0 }
  end
end

module Rope = struct
  include Plain

  module Prover = struct
    include Prover

    type rope = Empty | Item of string | Both of rope * rope

    let rec onto rest = function Empty -> rest | Item s -> s :: rest | Both (a, b) -> onto (onto rest b) a
    let return a () = (Empty, a)
    let bind c f () = let first, a = c () in let second, b = f a () in (Both (first, second), b)
    let unauth write (a, _) () = (Item (write a), a)
    let run c = let rope, a = c () in (onto [] rope, a)
  end
end

module Continuations = struct
  include Plain

  module Verifier = struct
    include Verifier

    type 'a m = { go : 'r. string list -> (string list -> 'a -> 'r option) -> 'r option }

    let return a = { go = (fun proof k -> k proof a) }
    let bind c f = { go = (fun proof k -> c.go proof (fun proof a -> (f a).go proof k)) }
    let unauth evi digest = { go = (fun proof k -> Option.bind (unauth evi digest proof) (fun (rest, a) -> k rest a)) }
    let run c proof = c.go proof (fun _ a -> Some a)
  end
end

(* Caches. *)

module Reusing = struct
  include Plain

  module Prover = struct
    include Accumulating.Prover

    let unauth write (a, digest) ((sent, seen) as state) =
      if Names.mem digest seen then (state, a) else ((write a :: sent, Names.add digest seen), a)

    let run c = let (sent, _), a = c ([], Names.empty) in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, known) as state) =
      match (Table.find_opt digest known, unread) with
      | Some item, _ -> decode evi item state
      | None, item :: unread when hash item = digest -> decode evi item (unread, Table.add digest item known)
      | None, _ -> None

    let run c proof = Option.map snd (c (proof, Table.empty))
  end
end

(* A table for each run, which holds decoded values, and counts of what is hashed. *)
module Sessions = struct
  include Plain

  module Prover = struct
    include Prover

    type session = { mutable items : string list; seen : (string, unit) Hashtbl.t; mutable hits : int }

    let hashes = ref 0
    let return a _ = a
    let bind c f session = let a = c session in f a session
    let auth write a = incr hashes; auth write a

    let unauth write (a, digest) session =
      if Hashtbl.mem session.seen digest then session.hits <- session.hits + 1
      else session.items <- session.items @ [ write a ];
      Hashtbl.add session.seen digest ();
      a

    let run c =
      let session = { items = []; seen = Hashtbl.create 8; hits = 0 } in
      let a = c session in
      (session.items, a)
  end

  module Verifier = struct
    include Ideal
    module Authenticatable = Codec

    exception Rejected of string

    type session = { mutable unread : string list; known : (string, Obj.t) Hashtbl.t }

    let current : session option ref = ref None
    let auth = Verifier.auth

    let unauth (evi : 'a Codec.evi) digest () : 'a =
      let session = Option.get !current in
      try Obj.obj (Hashtbl.find session.known digest)
      with Not_found -> (
        match Verifier.unauth evi digest session.unread with
        | Some (unread, a) -> session.unread <- unread; Hashtbl.add session.known digest (Obj.repr a); a
        | None -> raise (Rejected ("no item for " ^ digest)))

    let run c proof =
      current := Some { unread = proof; known = Hashtbl.create 8 };
      match c () with a -> current := None; Some a | exception Rejected _ -> None
  end
end

(* Sixteen places, each for the last digest that led there. *)
module Direct_mapped = struct
  include Plain
  module Places = Map.Make (Int)

  let place digest = Char.code digest.[0] mod 16

  module Prover = struct
    include Accumulating.Prover

    let unauth write (a, digest) ((sent, places) as state) =
      if Places.find_opt (place digest) places = Some digest then (state, a)
      else ((write a :: sent, Places.add (place digest) digest places), a)

    let run c = let (sent, _), a = c ([], Places.empty) in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, places) as state) =
      match (Places.find_opt (place digest) places, unread) with
      | Some (known, item), _ when known = digest -> decode evi item state
      | _, item :: unread when hash item = digest ->
          decode evi item (unread, Places.add (place digest) (digest, item) places)
      | _ -> None

    let run c proof = Option.map snd (c (proof, Places.empty))
  end
end

(* Each opening evicts the digest of two steps before. *)
module Window = struct
  include Plain

  let slide table recent digest = let newer, older = !recent in Hashtbl.remove table older; recent := (digest, newer)
  let restart table recent = Hashtbl.reset table; recent := ("", "")

  module Prover = struct
    include Accumulating.Prover

    let seen : (string, unit) Hashtbl.t = Hashtbl.create 4
    let recent = ref ("", "")

    let unauth write (a, digest) sent =
      let sent = if Hashtbl.mem seen digest then sent else write a :: sent in
      Hashtbl.replace seen digest ();
      slide seen recent digest;
      (sent, a)

    let run c = restart seen recent; run c
  end

  module Verifier = struct
    include Verifier

    let items : (string, string) Hashtbl.t = Hashtbl.create 4
    let recent = ref ("", "")

    let unauth evi digest proof =
      match (Hashtbl.find_opt items digest, proof) with
      | Some item, _ -> slide items recent digest; decode evi item proof
      | None, item :: rest when hash item = digest ->
          Hashtbl.add items digest item; slide items recent digest; decode evi item rest
      | None, _ -> None

    let run c proof = restart items recent; run c proof
  end
end

(* The verifier files each item under its own hash, for good, and also those that it authenticates itself. *)
module Store = struct
  include Plain

  module Verifier = struct
    include Verifier

    let store : string Table.t ref = ref Table.empty
    let file item = let digest = hash item in store := Table.add digest item !store; digest
    let auth evi a = file (evi.Codec.write a)

    let unauth evi digest = function
      | [] -> None
      | item :: unread -> ignore (file item); Option.bind (Table.find_opt digest !store) (fun item -> decode evi item unread)
  end
end

module Association_lists = struct
  include Reusing

  module Prover = struct
    include Prover

    let unauth write (a, digest) ((sent, seen) as state) =
      if List.mem digest seen then (state, a) else ((write a :: sent, digest :: seen), a)

    let run c = let (sent, _), a = c ([], []) in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, known) as state) =
      match (List.assoc_opt digest known, unread) with
      | Some item, _ -> decode evi item state
      | None, item :: unread when hash item = digest -> decode evi item (unread, (digest, item) :: known)
      | None, _ -> None

    let run c proof = Option.map snd (c (proof, []))
  end
end

(* An item that is opened twice in a row is sent once. It takes the invariant below. *)
module Last_item = struct
  include Plain

  module Prover = struct
    include Accumulating.Prover

    let unauth write (a, digest) (sent, last) = (((if last = Some digest then sent else write a :: sent), Some digest), a)
    let run c = let (sent, _), a = c ([], None) in (List.rev sent, a)
  end

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, last) as state) =
      match (last, unread) with
      | Some (known, item), _ when known = digest -> decode evi item state
      | _, item :: unread when hash item = digest -> decode evi item (unread, Some (digest, item))
      | _ -> None

    let run c proof = Option.map snd (c (proof, None))
  end

  let checked (_, last) = match last with Some (digest, item) -> hash item = digest | None -> true
  let in_step (_, (provers : string option)) (_, verifiers) = provers = Option.map fst verifiers
end

(* Ways to check an item. *)

module Decodes_first = struct
  include Plain

  module Verifier = struct
    include Verifier

    let unauth evi digest =
      bind next (fun item -> match evi.Codec.read item with Some a when auth evi a = digest -> return a | _ -> reject)
  end
end

module Tagged_hex = struct
  include Plain

  let digest item = Sha256.to_hex (Sha256.string (hash ("\000" ^ item)))

  module Prover = struct include Reusing.Prover let auth write a = (a, digest (write a)) end

  module Verifier = struct
    include Reusing.Verifier

    let auth evi a = digest (evi.Codec.write a)

    let unauth evi wanted ((unread, known) as state) =
      match (Table.find_opt wanted known, unread) with
      | Some item, _ -> decode evi item state
      | None, item :: unread when digest item = wanted -> decode evi item (unread, Table.add wanted item known)
      | None, _ -> None
  end
end

module Constant_time = struct
  include Plain

  module Verifier = struct
    include Verifier

    let same a b =
      String.length a = String.length b
      &&
      let difference = ref 0 in
      for i = 0 to String.length a - 1 do
        difference := !difference lor (Char.code a.[i] lxor Char.code b.[i])
      done;
      !difference = 0

    let unauth evi digest = function item :: unread when same (hash item) digest -> decode evi item unread | _ -> None
  end
end
