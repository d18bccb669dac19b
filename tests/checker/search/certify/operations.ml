(* Operations on the plain backend. Each wrong one differs from a right one in a single place. *)

let hash = Plain.hash

(* [get : string auth -> string m] *)
module Get = struct
  module Prover = struct let get (s, _) () = ([ s ], s) end

  module Verifier = struct
    let get digest = function s :: rest when hash ("s" ^ s) = digest -> Some (rest, s) | _ -> None
  end

  module Ideal = struct let get s () = s end
end

module Trusts = struct
  include Get
  module Verifier = struct let get _ = function s :: rest -> Some (rest, s) | [] -> None end
end

module Loops = struct
  include Get

  module Verifier = struct
    let rec get digest proof = match Get.Verifier.get digest proof with None -> get digest proof | some -> some
  end
end

module Raises = struct
  include Get
  module Verifier = struct let get digest proof = ignore (List.hd proof); Get.Verifier.get digest proof end
end

module Keeps_the_item = struct
  include Get
  module Verifier = struct let get digest proof = Option.map (fun (_, s) -> (proof, s)) (Get.Verifier.get digest proof) end
end

module Drops_the_rest = struct
  include Get
  module Verifier = struct let get digest proof = Option.map (fun (_, s) -> ([], s)) (Get.Verifier.get digest proof) end
end

module Needs_the_end = struct
  include Get
  module Verifier = struct let get digest = function [ _ ] as proof -> Get.Verifier.get digest proof | _ -> None end
end

module Sends_too_much = struct
  include Get
  module Prover = struct let get (s, _) () = ([ s; s ], s) end
end

module Prover_answers_otherwise = struct
  include Get
  module Prover = struct let get (s, digest) () = ([ s ], digest) end
end

module Sends_a_number = struct
  include Get
  module Prover = struct let get (s, _) () = ([ Obj.magic 0 ], s) end
end

(* ---- Moments. Each wrong one is right the first time. ---- *)

module Scratch_cell = struct
  include Get

  module Verifier = struct
    let get digest proof = let left = ref proof in left := List.rev [] @ !left; Get.Verifier.get digest !left
  end
end

let once used digest proof =
  if !used then Some (proof, "") else (used := true; Get.Verifier.get digest proof)

module Outlives_the_run = struct
  include Get
  module Verifier = struct let get = once (ref false) end
end

module Runs_once = struct
  include Get
  module Verifier = struct let get digest = once (ref false) digest end
end

module Remembers_a_rejection = struct
  include Get

  module Verifier = struct
    let failed = ref false

    let get digest proof =
      if !failed then Some (proof, "")
      else match Get.Verifier.get digest proof with None -> failed := true; None | some -> some
  end
end

(* With [relax : unit -> unit] in the interface, [get] cannot count on the cell. *)
module Switch = struct
  module Prover = struct include Get.Prover let relax () = () end
  module Ideal = struct include Get.Ideal let relax () = () end

  module Verifier = struct
    let strict = ref true
    let get digest proof = if !strict then Get.Verifier.get digest proof else Trusts.Verifier.get digest proof
    let relax () = strict := false
  end
end

(* [add : int -> int -> int] *)
module Add = struct
  module Ideal = struct let add a b = a + b end
  module Prover = Ideal
  module Verifier = struct let add a = let total = ref a in fun b -> !total + b end
end

module Adds_up = struct
  include Add
  module Verifier = struct let add a = let total = ref a in fun b -> total := !total + b; !total end
end

(* ---- Results ---- *)

(* [make : string -> string auth] *)
module Make = struct
  module Prover = struct let make s = (s, hash ("s" ^ s)) end
  module Verifier = struct let make s = hash ("s" ^ s) end
  module Ideal = struct let make s = s end
end

module Makes_another_digest = struct
  include Make
  module Verifier = struct let make = hash end
end

module Prover_makes_another_digest = struct
  include Make
  module Prover = struct let make s = (s, hash s) end
end

(* [turns : int list -> [ `L | `R ] list]. Other operations are proved for these two turns alone. *)
module Turns (Third : sig val wanted : bool end) = struct
  module Ideal = struct
    let rec turns = function
      | [] -> []
      | n :: l -> (if n = 0 then `L else if n = 1 && Third.wanted then `Up else `R) :: turns l
  end

  module Prover = Ideal
  module Verifier = Ideal
end

module Two_turns = Turns (struct let wanted = false end)
module Three_turns = Turns (struct let wanted = true end)

(* ---- [digests:] and [no_preimage:] ---- *)

let zeros = String.make 32 '\000'

(* [get : string auth -> string m], by a digest that loses nothing, and by one that does. *)
module Own_digest (Own : sig val digest : string -> string end) = struct
  include Get
  let digest = Own.digest

  module Verifier = struct
    let get root = function s :: rest when digest s = root -> Some (rest, s) | _ -> None
  end
end

module Double_digest = Own_digest (struct let digest s = hash (hash s) end)
module Short_digest = Own_digest (struct let digest s = String.sub (hash s) 0 31 end)
module Padded_digest = Own_digest (struct let digest s = if s = "" then zeros else hash s end)
module Confused_digest = Own_digest (struct let digest s = hash (if s = "" then "empty" else s) end)

(* It does hash "", so it is false that nothing hashed gives the digest of "". *)
module Hashes_nothing = struct
  include Get
  let digest s = ignore (hash ""); hash s
  module Verifier = Trusts.Verifier
end

(* ---- Conditions: [same : string -> string -> bool] ---- *)

module Same = struct
  module Ideal = struct let same (a : string) b = a = b end
  module Prover = Ideal
  module Verifier = struct let same _ _ = true end
end

module Hashes_and_raises = struct
  include Same
  module Verifier = struct let same a b = try ignore (hash a ^ hash b); raise Exit with Exit -> true end
end

module Raises_before_hashing = struct
  include Same
  module Verifier = struct let same a b = try ignore (hash a ^ hash b, raise Exit); true with Exit -> true end
end

module Hashes_in_one_arm = struct
  include Same

  module Verifier = struct
    let same a b =
      if String.length a < 4 then a = b
      else
        let seen = ref 0 in
        if a.[0] = 'x' then incr seen;
        if a.[1] = 'x' then incr seen;
        if a.[2] = 'x' then incr seen;
        if a.[3] = 'x' then seen := String.length (hash a) + String.length (hash b);
        !seen >= 0
  end
end

let equal (a : string) b = a = b
let as_long a b = String.length a = String.length b
let never a b = String.length a < 0 && a = b
let never_in_the_end a b = List.length (List.rev (String.split_on_char ',' a)) = 0 && a = b
let hash_alike a b = hash a = hash b
let rec chain n s = if n <= 0 then s else hash (chain (n - 1) s)
let chain_alike a b = chain (String.length a) a = chain (String.length a) b
let raises_unless_equal a b = equal a b || raise Exit

(* It can show a yes alone. *)
module Only_yes = struct
  module Ideal = struct let same (a : string) b () = a = b end
  module Prover = struct let same (a : string) b () = ([], a = b) end
  module Verifier = struct let same (a : string) b proof = if a = b then Some (proof, true) else None end
end

module Prover_raises_on_no = struct
  include Only_yes
  module Prover = struct let same a b () = ([], raises_unless_equal a b) end
end

module Always_yes = struct
  include Only_yes
  module Verifier = struct let same _ _ proof = Some (proof, true) end
end

(* ---- Lemmas ---- *)

let rec sum = function [] -> 0 | n :: l -> (n + sum l) land 255
let rec total = function [] -> 0 | n :: l -> (n + total l + if n = 123456 then 1 else 0) land 255

module Sums = struct
  module Ideal = struct let check l = sum l end
  module Prover = Ideal
  module Verifier = struct let check l = total l end
end

let sums_agree l = sum l = total l
let rec loops (l : int list) = loops l && sum l = total l

(* A guess at a wider clause gets stuck on this one, and is then asked for again. *)
let rec halves a b = function
  | [] -> a < b land 1 && b <> a / 2
  | x :: l -> if b < 1 then x < a / 2 && halves a (2 - b) l else x = b - b || halves b a l

let rec repeats a b = function
  | [] -> b = a || a <> b
  | x :: l -> if a <> b - 2 then x = a && repeats a b l else b <= a && repeats (max a 2) b l

let tests_agree a b l = halves a 1 (List.map succ l) = repeats a b (List.map succ l)

(* The induction needs to be told that the number stays small. *)
let rec stride n = function
  | [] -> n
  | (_ : int) :: l -> stride (if n = 141 then 7777 else if n >= 100 then 0 else n + 1) l

module Strides = struct
  module Ideal = struct let check l = stride 0 l <> 7777 end
  module Prover = Ideal
  module Verifier = struct let check _ = true end
end

let keeps_in_step n l = n > 100 || stride n l <> 7777

(* The ideal gives [false] at [max_int], for which no memory holds the list of the lemma. *)
let rec copies n = if n <= 0 then [] else () :: copies (n - 1)
let rec has_even_width n = n <= 0 || not (has_even_width (n / 2))

module Successors = struct
  module Ideal = struct let check n = let even = has_even_width n in n < n + 1 || (even && n < 0) end
  module Prover = Ideal
  module Verifier = struct let check _ = true end
end

let has_copies n = n < 0 || (ignore (has_even_width n); List.length (copies n) = n)

(* A lemma hashes nothing, so it can know nothing of collisions, however it reaches the hash. *)
let injective a b = hash a <> hash b || a = b
let rec injective_in_the_end n a b = if n > 0 then injective_in_the_end (n - 1) a b else injective a b

let injective_in_a_loop a b l =
  let rec gather acc = function [] -> acc | (n : int) :: l -> gather (if injective a b then n :: acc else []) l in
  List.length (gather [ 0 ] l) > 0

let hashes_are_long a = String.length (hash a) = 32

(* ---- Right backends on which [auth] is more than the relation says. One example does not show that. ---- *)

module Keeps_the_encoding = struct
  include Plain

  module Prover = struct
    include Prover
    module Authenticatable = struct include Writer let auth (_, digest, _) = string digest end

    let auth write a = let bytes = write a in (a, hash bytes, bytes)
    let unauth _ (a, _, bytes) () = ([ bytes ], a)
  end
end

module Boxes_integers = struct
  include Plain

  module Ideal = struct
    include Ideal

    module Authenticatable = struct
      let auth = false and string = false and int = true and unit = false and bool = false
      let sum _ _ = false and pair _ _ = false and option _ = false and list _ = false and triple _ _ _ = false
    end

    let auth boxed a = if boxed then Obj.magic (a, ()) else a
    let unauth boxed a () = if boxed then fst (Obj.magic a) else a
  end
end

(* [same : int auth -> int auth] *)
module Passes_on = struct
  module Ideal = struct let same a = a end
  module Prover = Ideal
  module Verifier = Ideal
end

(* The verifier's result is wrong for a number whose digest no memory holds. *)
module Huge_digests = struct
  let rec digest n = if n <= 0 then "" else " " ^ digest (n - 1)
  let has_its_length n = n < 0 || String.length (digest n) = n

  module Verifier = struct let make n = if n > 1 lsl 58 then "" else digest n end
  module Ideal = struct let make (n : int) = n end
end

(* The text that is hashed may be longer than any string, but no proof has a name for it. *)
module Tagged_digests = struct
  let digest item = Plain.hash (String.concat "" [ "leaf"; item ])
  let rec last item = function [] -> item | next :: rest -> last next rest

  module Verifier = struct let make items = digest (last "" items) end
  module Ideal = struct let make items = last "" items end
end
