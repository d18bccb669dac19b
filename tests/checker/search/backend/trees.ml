(* Monads with an interpreter. A [bind] has to wait for the run, as the ideal's does, and each does so in its own way. *)

open Plain

(* The graft pauses at a leaf. *)
module Pauses = struct
  module Ideal = Ideal

  module Prover = struct
    type 'a auth = 'a * string
    type 'a m = Done of 'a | Emit of string * 'a m | Later of (unit -> 'a m)

    module Authenticatable = Writer

    let return a = Done a

    let rec bind c f =
      match c with
      | Done a -> Later (fun () -> f a)
      | Emit (item, rest) -> Emit (item, bind rest f)
      | Later next -> Later (fun () -> bind (next ()) f)

    let auth write a = (a, hash (write a))
    let unauth write (a, _) = Emit (write a, Done a)

    let run c =
      let rec go sent = function
        | Done a -> (List.rev sent, a)
        | Emit (item, rest) -> go (item :: sent) rest
        | Later next -> go sent (next ())
      in
      go [] c
  end

  module Verifier = struct
    type 'a auth = string
    type 'a m = Done of 'a | Fail | Read of (string -> 'a m) | Later of (unit -> 'a m)

    module Authenticatable = Codec

    let return a = Done a

    let rec bind c f =
      match c with
      | Done a -> Later (fun () -> f a)
      | Fail -> Fail
      | Read next -> Read (fun item -> bind (next item) f)
      | Later next -> Later (fun () -> bind (next ()) f)

    let auth evi a = hash (evi.Codec.write a)
    let checked evi digest item =
      if hash item <> digest then Fail else match evi.Codec.read item with Some a -> Done a | None -> Fail

    let unauth evi digest = bind (Read return) (checked evi digest)

    let rec run c proof =
      match (c, proof) with
      | Done a, _ -> Some a
      | Later next, _ -> run (next ()) proof
      | Read next, item :: unread -> run (next item) unread
      | _ -> None
  end
end

(* A computation is a function that gives a tree. The verifier's interpreter hashes, and has a cursor. *)
module Thunks = struct
  module Ideal = Ideal

  module Prover = struct
    type 'a auth = 'a * string
    type 'a tree = Return of 'a | Send of string * 'a tree
    type 'a m = unit -> 'a tree

    module Authenticatable = Writer

    let rec onto f = function Return a -> f a | Send (item, rest) -> Send (item, onto f rest)
    let return a () = Return a
    let bind c f () = onto (fun a -> f a ()) (c ())
    let auth write a = (a, hash (write a))
    let unauth write (a, _) () = Send (write a, Return a)
    let rec collect tree sent = match tree with Return a -> (List.rev sent, a) | Send (item, rest) -> collect rest (item :: sent)
    let run c = collect (c ()) []
  end

  module Verifier = struct
    type 'a auth = string
    type 'a tree = Return of 'a | Refuse of string | Open of string * (string -> 'a tree)
    type 'a m = unit -> 'a tree

    module Authenticatable = Codec

    let rec onto tree f =
      match tree with
      | Return a -> f a
      | Refuse why -> Refuse why
      | Open (digest, k) -> Open (digest, fun item -> onto (k item) f)

    let return a () = Return a
    let bind c f () = onto (c ()) (fun a -> f a ())
    let auth evi a = hash (evi.Codec.write a)
    let unauth evi digest () = Open (digest, fun item -> match evi.Codec.read item with Some a -> Return a | None -> Refuse "item")

    let run c proof =
      let unread = ref proof in
      let rec walk = function
        | Return a -> Some a
        | Refuse _ -> None
        | Open (digest, k) -> (
            match !unread with
            | item :: rest when hash item = digest -> unread := rest; walk (k item)
            | _ -> None)
      in
      walk (c ())
  end
end

(* The graft pauses before it looks at a tree. *)
module Suspensions = struct
  include Pauses

  module Verifier = struct
    include Verifier

    let rec bind c f =
      Later (fun () ->
          match c with
          | Done a -> f a
          | Fail -> Fail
          | Read k -> Read (fun item -> bind (k item) f)
          | Later k -> bind (k ()) f)

    let unauth evi digest = bind (Read return) (checked evi digest)
  end
end

(* Only [bind] pauses, and its graft does not. *)
module Eager = struct
  include Pauses

  module Verifier = struct
    include Verifier

    let rec graft c f = match c with Done a -> f a | Fail -> Fail | Read k -> Read (fun s -> graft (k s) f) | Later k -> Later (fun () -> graft (k ()) f)
    let bind c f = Later (fun () -> graft c f)
    let unauth evi digest = Read (checked evi digest)
  end
end
