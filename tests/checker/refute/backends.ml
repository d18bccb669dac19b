(* Backends that differ from [Plain], the built-in one, in one respect each. *)

open Plain

let from start s = String.sub s start (String.length s - start)
let decode evi item unread = Option.map (fun a -> (unread, a)) (evi.Codec.read item)

module Checking (Test : sig val passes : string -> string -> bool end) = struct
  include Plain

  module Verifier = struct
    include Verifier

    let unauth evi digest = function
      | item :: unread when Test.passes (hash item) digest -> decode evi item unread
      | _ -> None
  end
end

(* Prover and verifier with the same changes to the wire format. *)
module Encoding (Changed : sig
  val int : int Codec.evi
  val string : string Codec.evi
  val pair : 'a Codec.evi -> 'b Codec.evi -> ('a * 'b) Codec.evi
end) = struct
  include Plain

  module Prover = struct
    include Prover

    module Authenticatable = struct
      include Codec
      include Changed

      let auth = { write = (fun (_, digest) -> Codec.string.write digest); read = (fun _ -> None) }
    end

    let auth evi a = auth evi.Codec.write a
    let unauth evi a = unauth evi.Codec.write a
  end

  module Verifier = struct
    include Verifier
    module Authenticatable = struct include Codec include Changed end
  end
end

(* Each side skips an item while its digest is among those that it remembers. *)
module Caching (Policy : sig
  val prover_keeps : int
  val verifier_keeps : int
  val key : string -> string
end) = struct
  include Plain

  let remember limit entry cache = cache := List.filteri (fun i _ -> i < limit) (entry :: !cache)

  module Prover = struct
    include Prover

    let cache = ref []

    let unauth write (a, digest) () =
      if List.mem (Policy.key digest) !cache then ([], a)
      else (remember Policy.prover_keeps (Policy.key digest) cache; ([ write a ], a))

    let run c = cache := []; run c
  end

  module Verifier = struct
    include Verifier

    let cache = ref []

    let unauth evi digest proof =
      match (List.assoc_opt (Policy.key digest) !cache, proof) with
      | Some item, _ -> decode evi item proof
      | None, item :: unread when hash item = digest ->
          remember Policy.verifier_keeps (Policy.key digest, item) cache;
          decode evi item unread
      | None, _ -> None

    let run c proof = cache := []; run c proof
  end
end

(* Right ones. *)

module Whole_digest = Checking (struct let passes = String.equal end)
module Same_format = Encoding (Codec)
module Bounded_cache = Caching (struct let prover_keeps = 3 let verifier_keeps = 3 let key = Fun.id end)

module Catches_everything = struct
  include Plain
  module Verifier = struct include Verifier let run c proof = try run c proof with _ -> None end
end

(* Checks of the digest. *)

module First_four_bytes = Checking (struct let passes a b = String.sub a 0 4 = String.sub b 0 4 end)
module Last_two_bytes = Checking (struct let passes a b = from 30 a = from 30 b end)
module Ordered_digests = Checking (struct let passes a b = compare a b <= 0 end)
module Physical_digests = Checking (struct let passes = ( == ) end)

module Folded_digests = Checking (struct
  let fold = String.fold_left (fun sum c -> sum lxor Char.code c) 0
  let passes a b = fold a = fold b
end)

(* Caches. *)

module Short_keys = Caching (struct let prover_keeps = 9 let verifier_keeps = 9 let key d = String.sub d 0 3 end)
module Unequal_capacities = Caching (struct let prover_keeps = 64 let verifier_keeps = 63 let key = Fun.id end)
module Large_capacities = Caching (struct let prover_keeps = 300 let verifier_keeps = 301 let key = Fun.id end)

module Marks_the_auth = struct
  include Plain

  module Prover = struct
    include Prover

    module Authenticatable = struct
      include Writer

      let auth (a, digest, _) = auth (a, digest)
    end

    let auth write a = (a, hash (write a), ref false)
    let unauth write (a, _, sent) () = if !sent then ([], a) else (sent := true; ([ write a ], a))
  end
end

module Memoises_unauth = struct
  include Plain

  module Verifier = struct
    include Verifier

    let unauth evi digest =
      let known = ref None in
      fun proof ->
        match !known with
        | Some a -> Some (proof, a)
        | None -> let result = unauth evi digest proof in known := Option.map snd result; result
  end
end

module Stays_failed = struct
  include Plain

  module Verifier = struct
    include Verifier

    let failed = ref false
    let run c proof = match run c proof with Some a when not !failed -> Some a | _ -> failed := true; None
  end
end

(* The monad. *)

module Eager_prover = struct
  include Plain

  module Prover = struct
    include Prover

    let bind c f = let result = bind c f () in fun () -> result
  end
end

module Swapped_items = struct
  include Plain

  module Prover = struct
    include Prover

    let bind c f () = let first, a = c () in let second, b = f a () in (second @ first, b)
  end
end

module Retries = struct
  include Plain

  module Verifier = struct
    include Verifier

    let bind c f proof = try bind c f proof with Not_found -> bind c f proof
  end
end

module Ideal_runs_twice = struct
  include Plain
  module Ideal = struct include Ideal let bind c f () = ignore (c ()); f (c ()) () end
end

module Takes_the_head = struct
  include Plain

  module Verifier = struct
    include Verifier

    let unauth evi digest proof = unauth evi digest (List.hd proof :: List.tl proof)
  end
end

module Limits_the_proof = struct
  include Plain
  module Verifier = struct include Verifier let run c proof = if List.length proof > 500 then None else run c proof end
end

(* Wire formats. *)

module Separator = Encoding (struct
  include Codec

  let pair first second =
    let read s =
      Option.bind (String.index_opt s '|') (fun bar ->
          match (first.read (String.sub s 0 bar), second.read (from (bar + 1) s)) with
          | Some a, Some b -> Some (a, b)
          | _ -> None)
    in
    { write = (fun (a, b) -> first.write a ^ "|" ^ second.write b); read }
end)

module Narrow_integers = Encoding (struct
  include Codec

  let int =
    let write n = let b = Buffer.create 4 in Buffer.add_int32_be b (Int32.of_int n); Buffer.contents b in
    { write; read = (fun s -> if String.length s = 4 then Some (Int32.to_int (String.get_int32_be s 0)) else None) }
end)

module Trimmed_strings = Encoding (struct
  include Codec

  let string = { string with read = (fun s -> Option.map String.trim (string.read s)) }
end)

module Shared_buffer = Encoding (struct
  include Codec

  let out = Buffer.create 16

  let pair first second =
    let write (a, b) =
      let front = first.write a in
      Buffer.clear out;
      Buffer.add_string out (Printf.sprintf "p%d:%s" (String.length front) front);
      Buffer.add_string out (second.write b);
      Buffer.contents out
    in
    { (pair first second) with write }
end)

module One_length = Encoding (struct
  include Codec

  let string = { string with read = (fun s -> if String.length s = 777 then None else string.read s) }
end)

module Wrapping_length = Encoding (struct
  include Codec

  let pair first second =
    let write (a, b) = String.make 1 (Char.chr (String.length (first.write a) land 255)) ^ first.write a ^ second.write b in
    let read s =
      let size = if s = "" then 0 else Char.code s.[0] in
      if String.length s <= size then None
      else Option.bind (first.read (String.sub s 1 size)) (fun a -> Option.map (fun b -> (a, b)) (second.read (from (size + 1) s)))
    in
    { write; read }
end)

module Negative_length = struct
  include Plain

  module Verifier = struct
    include Verifier

    module Authenticatable = struct
      include Codec

      let pair first second =
        let read s =
          match String.split_on_char ':' s with
          | head :: _ :: _ when head <> "" -> (
              match int_of_string_opt (from 1 head) with
              | Some size when size < String.length s - String.length head ->
                  ignore (String.sub s (String.length head + 1) size);
                  (pair first second).read s
              | _ -> None)
          | _ -> None
        in
        { (pair first second) with read }
    end

    let unauth evi digest proof = List.iter (fun item -> ignore (evi.Codec.read item)) proof; unauth evi digest proof
  end
end

module Untyped_cache = struct
  include Encoding (struct
    include Codec

    let int = { write = (fun n -> "s" ^ string_of_int n); read = (fun s -> Option.bind (string.read s) decimal) }
  end)

  module Verifier = struct
    include Verifier

    let known : (string, Obj.t) Hashtbl.t = Hashtbl.create 8

    let unauth (evi : 'a Codec.evi) digest proof : (string list * 'a) option =
      match (Hashtbl.find_opt known digest, proof) with
      | Some a, _ :: unread -> Some (unread, Obj.obj a)
      | _ ->
          let result = unauth evi digest proof in
          Option.iter (fun (_, a) -> Hashtbl.add known digest (Obj.repr a)) result;
          result
  end
end

module Prints = Checking (struct let passes a b = print_string a; a = b end)
