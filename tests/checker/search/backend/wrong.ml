(* Wrong backends. Each breaks one rule, and mostly on inputs so rare that no example shows it. *)

open Plain
open Monads

let rare item = String.length item = 4321
let long proof = List.length proof = 4321

module Verifying (Change : sig val run : 'a Verifier.m -> string list -> 'a option end) = struct
  include Plain
  module Verifier = struct include Verifier include Change end
end

module Binding (Change : sig val bind : 'a Verifier.m -> ('a -> 'b Verifier.m) -> 'b Verifier.m end) = struct
  include Plain
  module Verifier = struct include Verifier include Change end
end

module Opening (Change : sig val unauth : 'a Codec.evi -> string -> 'a Verifier.m end) = struct
  include Plain
  module Verifier = struct include Verifier include Change end
end

module Reading (Change : sig
  val string : string Codec.evi
  val sum : 'a Codec.evi -> 'b Codec.evi -> [ `left of 'a | `right of 'b ] Codec.evi
end) = struct
  include Plain
  module Verifier = struct include Verifier module Authenticatable = struct include Codec include Change end end
end

(* return *)

module Return_reads = struct
  include Plain
  module Verifier = struct include Verifier let return a proof = Some ((if long proof then List.tl proof else proof), a) end
end

module Return_forgets = struct
  include Reusing

  module Prover = struct
    include Prover

    let return a (sent, seen) = ((sent, if long sent then Names.empty else seen), a)
  end
end

(* bind *)

module Bind_rewinds = Binding (struct
  let bind c f proof = Option.bind (c proof) (fun (rest, a) -> f a (if long proof then proof else rest))
end)

module Bind_retries = Binding (struct
  let bind c f proof = match Verifier.bind c f proof with None when long proof -> Verifier.bind c f [] | result -> result
end)

module Bind_knows_an_exception = Binding (struct
  let bind c f proof = try Verifier.bind c f proof with e when e = Exit -> Verifier.bind c f proof
end)

module Bind_looks_at_the_answer = Binding (struct
  let bind c f proof =
    Option.bind (c proof) (fun (rest, a) -> if long proof && Obj.magic a = 0 then None else f a rest)
end)

module Bind_raises = Binding (struct
  let bind c f proof = match Verifier.bind c f proof with None when long proof -> raise Exit | result -> result
end)

module Bind_restores_the_table = struct
  include Window

  module Prover = struct
    include Prover

    let bind c f sent = let saved = !recent in let result = bind c f sent in if long sent then recent := saved; result
  end
end

module Bind_drops_items = struct
  include Plain

  module Prover = struct
    include Prover

    let bind c f () = let first, a = c () in let second, b = f a () in ((if long first then second else first @ second), b)
  end
end

(* auth *)

module Auth_depends_on_the_past = struct
  include Plain

  module Verifier = struct
    include Verifier

    let calls = ref 0
    let auth evi a = incr calls; if !calls = 4321 then hash "" else auth evi a
  end
end

module Auth_marks_as_sent = struct
  include Window

  module Prover = struct
    include Prover

    let auth write a = let made = auth write a in if rare (write a) then Hashtbl.replace seen (snd made) (); made
  end
end

module Auth_reads_an_item = struct
  include Global_streams

  module Verifier = struct
    include Verifier

    let auth evi a = if long !input then input := List.tl !input; auth evi a
  end
end

(* unauth *)

module Unauth_trusts = Opening (struct
  let unauth evi digest = function item :: rest when rare item -> decode evi item rest | proof -> Verifier.unauth evi digest proof
end)

module Unauth_keeps_the_item = Opening (struct
  let unauth evi digest proof =
    Option.map (fun (rest, a) -> ((if long proof then proof else rest), a)) (Verifier.unauth evi digest proof)
end)

module Unauth_needs_the_end = Opening (struct
  let unauth evi digest proof = if long proof then None else Verifier.unauth evi digest proof
end)

module Unauth_skips_a_byte = Opening (struct
  let same a b =
    let difference = ref 0 in
    for i = 1 to 31 do difference := !difference lor (Char.code a.[i] lxor Char.code b.[i]) done;
    !difference = 0

  let unauth evi digest = function item :: rest when same (hash item) digest -> decode evi item rest | _ -> None
end)

module Index_stands_still = struct
  include Indexed

  module Verifier = struct
    include Verifier

    let unauth evi digest cursor =
      let result = unauth evi digest cursor in
      if cursor.next = 4321 then cursor.next <- 4320;
      result
  end
end

module Prover_loses_items = struct
  include Plain
  module Prover = struct include Accumulating.Prover let unauth write a sent = unauth write a (if long sent then [] else sent) end
end

module Difference_list_peeks = struct
  include Plain

  module Prover = struct
    include Prover

    let return a () = (Fun.id, a)
    let bind c f () = let front, a = c () in let back, b = f a () in ((fun tail -> front (back tail)), b)
    let unauth write (a, _) () = ((fun tail -> if long tail then tail else write a :: tail), a)
    let run c = let output, a = c () in (output [], a)
  end
end

(* Caches *)

module Cache_takes_anything = struct
  include Store

  module Verifier = struct
    include Verifier

    let unauth evi digest = function
      | item :: _ when rare item && hash item <> digest -> store := Table.add digest item !store; None
      | proof -> unauth evi digest proof
  end
end

module Cache_falls_behind = struct
  include Reusing

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, _) as state) =
      Option.map (fun ((rest, known), a) -> ((rest, if long unread then Table.remove digest known else known), a))
        (unauth evi digest state)
  end
end

module List_cache_takes_anything = struct
  include Association_lists

  module Verifier = struct
    include Verifier

    let unauth evi digest state =
      Option.map (fun ((rest, known), a) -> ((rest, match rest with x :: _ when rare x -> (x, x) :: known | _ -> known), a))
        (unauth evi digest state)
  end
end

(* The cache is empty at the start of a run, and then [==] is true. *)
module Trusts_an_empty_cache = struct
  include Association_lists

  module Verifier = struct
    include Verifier

    let unauth evi digest ((unread, known) as state) =
      match unread with
      | item :: rest when known == [] && rare item && hash item <> digest -> decode evi item (rest, known)
      | _ -> unauth evi digest state
  end
end

module Windows_differ = struct
  include Window

  module Verifier = struct
    include Verifier

    let unauth evi digest proof = let result = unauth evi digest proof in if long proof then recent := (digest, digest); result
  end
end

module Values_share_bytes = struct
  include Sessions

  let write n = if n = 4321 then "sx" else Writer.int n

  module Prover = struct include Prover module Authenticatable = struct include Writer let int = write end end

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Codec

      let int = { write; read = (fun s -> if s = "sx" then Some 4321 else int.read s) }
    end
  end
end

module Memo_is_not_checked = struct
  include Last_item

  module Verifier = struct
    include Verifier

    let run c proof = Option.map snd (c (proof, match proof with a :: b :: _ when rare b -> Some (a, b) | _ -> None))
  end
end

(* run *)

module Run_skips_an_item = Verifying (struct let run c proof = Verifier.run c (if long proof then List.tl proof else proof) end)
module Run_refuses = Verifying (struct let run c proof = let a = Verifier.run c proof in if long proof then None else a end)
module Run_twice = Verifying (struct let run c proof = if long proof then ignore (c proof); Verifier.run c proof end)

module Run_lets_a_rejection_out = struct
  include Global_streams

  module Verifier = struct
    include Verifier

    let unauth evi digest () = if long !input && hash (List.hd !input) <> digest then raise Exit else unauth evi digest ()
  end
end

module Run_forgets_to_tidy = struct
  include Global_streams

  module Prover = struct
    include Prover

    let run c =
      match c () with
      | a -> let items = List.rev !output in output := []; (items, a)
      | exception Not_found -> raise Not_found
      | exception e -> output := []; raise e
  end
end

module Run_keeps_the_order = struct
  include Plain

  module Prover = struct
    include Accumulating.Prover

    let run c = let sent, a = c [] in ((if long sent then sent else List.rev sent), a)
  end
end

module Run_resets_too_early = struct
  include Window

  module Verifier = struct
    include Verifier

    let run c = restart items recent; fun proof -> Plain.Verifier.run c proof
  end
end

(* Evidence *)

module Reader_refuses = Reading (struct
  include Codec

  let string = { string with read = (fun s -> if rare s then None else string.read s) }
end)

module Reader_swaps = Reading (struct
  include Codec

  let sum l r =
    let right = sum l r in
    { right with read = (fun s -> if rare s then Option.map (fun b -> `right b) (r.read (from 1 s)) else right.read s) }
end)

module Writer_raises = Reading (struct
  include Codec

  let string = { string with write = (fun s -> if rare s then failwith "long" else string.write s) }
end)

module Writer_has_state = Reading (struct
  include Codec

  let calls = ref 0
  let string = { string with write = (fun s -> incr calls; if !calls = 4321 then "" else string.write s) }
end)

module Writers_differ = struct
  include Plain

  module Prover = struct
    include Prover
    module Authenticatable = struct include Writer let auth (a, digest) = auth (a, if digest.[0] = 'x' then "" else digest) end
  end
end

module Reader_raises_on_rubbish = struct
  include Decodes_first

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Codec

      let int = { int with read = (fun s -> if rare s then raise Exit else int.read s) }
    end
  end
end

module Short_lengths = Formats.With_numbers (struct
  let write n = let b = Bytes.create 4 in Bytes.set_int32_be b 0 (Int32.of_int n); Bytes.to_string b
  let read s = if String.length s < 4 then None else Some (Int32.to_int (String.get_int32_be s 0), 4)
end)

module Lists_end_early = Formats.With_raising_readers (struct
  open Formats.Raising_codec

  let list e =
    let rec show = function [] -> "" | a :: rest -> frame (e.show a) ^ show rest in
    let rec parse s =
      if s = "" || rare s then [] else let item, at = unframe s 0 in let a = e.parse item in a :: parse (Plain.from at s)
    in
    { show; parse; name = "list" }
end)

module Stream_reads_to_the_end = struct
  include Formats.Streaming

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Authenticatable

      let auth = { auth with get = (fun s at -> (String.sub s at 32, String.length s)) }
    end
  end
end

module Stream_looks_back = struct
  include Formats.Streaming

  module Prover = struct
    include Prover

    module Authenticatable = struct
      include Authenticatable

      let auth = { auth with put = (fun out a -> if Buffer.length out <> 4321 then auth.put out a) }
    end
  end
end

(* The flag is down between steps, and up while the reader runs. *)
module Reader_sees_a_step = struct
  include Plain

  module Verifier = struct
    include Verifier

    let busy = ref false

    module Authenticatable = struct
      include Codec

      let string = { string with read = (fun s -> if !busy && rare s then Some "forged" else string.read s) }
    end

    let unauth evi digest proof =
      busy := true;
      let result = unauth evi digest proof in
      busy := false;
      result
  end
end

module Lax_at_first = struct
  include Plain

  let lax = ref true

  module Verifier = struct
    include Verifier

    let unauth evi digest = function
      | item :: rest when !lax && rare item -> unauth evi (hash item) (item :: rest)
      | proof -> unauth evi digest proof
  end
end

(* The invariant is true given memory enough, but no side builds the list. *)
module Trusts_great_heights = struct
  include Plain

  module Verifier = struct
    include Verifier

    let unauth evi digest (proof, height) =
      match proof with
      | item :: rest when hash item = digest || height > 1 lsl 57 -> decode evi item (rest, height)
      | _ -> None

    let height_of = function
      | [] -> 0
      | first :: _ as proof -> Option.value (int_of_string_opt first) ~default:(-1 - List.length proof)

    let run c proof = Option.map snd (c (proof, height_of proof))
  end

  let rec copies n = if n <= 0 then [] else () :: copies (n - 1)
  let has_copies ((_ : string list), height) = height < 0 || List.length (copies height) = height
end

(* Continuation style. Each is right for the small client that the guess is made from. *)

module Resumes_twice = struct
  include Monads.Continuations

  module Verifier = struct
    include Verifier

    let unauth evi digest =
      { go = (fun proof k -> (unauth evi digest).go proof (fun rest a -> if rest = [] then ignore (k rest a); k rest a)) }
  end
end

module Resumes_in_a_handler = struct
  include Monads.Continuations

  module Verifier = struct
    include Verifier

    let bind c f = { go = (fun proof k -> try (bind c f).go proof k with Exit -> (bind c f).go [] k) }
  end
end

module Looks_at_what_is_resumed = struct
  include Monads.Continuations

  module Verifier = struct
    include Verifier

    let unauth evi digest =
      let again k rest a = if rest <> [] then k rest a else match k rest a with None -> k [ "" ] a | some -> some in
      { go = (fun proof k -> (unauth evi digest).go proof (again k)) }
  end
end
