(* A path leads from a node up to the root. It has [true] where it comes from the right. *)

(* From place [at] of a level whose last place is [last]. A node with no sibling moves up alone. *)
let rec turns at last =
  if last <= 0 then []
  else
    let above = turns (at / 2) (last / 2) in
    if at land 1 = 1 then true :: above else if at = last then above else false :: above

(* To pair up neighbours gives the same tree as to split at a power of two. *)
let rec turns_split at last k =
  requires (0 <= at && at <= last && 0 < k && k <= last && last - k < k && is_power k);
  ensures (turns at last = if at < k then turns at (k - 1) @ [ false ] else turns (at - k) (last - k) @ [ true ]);
  decreases k;
  if k > 1 then turns_split (at / 2) (last / 2) (k / 2)

(* From the largest whole subtree that ends at place [at]. A proof of consistency starts there. *)
let rec stem at last = if 0 < at && at < last && at land 1 = 1 then stem (at / 2) (last / 2) else turns at last

let rec stem_split at last k =
  requires (0 <= at && at < last && 0 < k && k <= last && last - k < k && is_power k);
  ensures
    (stem at last
    = if at = k - 1 then [ false ] else if at < k then stem at (k - 1) @ [ false ] else stem (at - k) (last - k) @ [ true ]);
  decreases k;
  if at land 1 = 1 then stem_split (at / 2) (last / 2) (k / 2) else turns_split at last k

(* Any state that takes in one sibling at each turn. *)
module Fold (S : sig
  type t

  val step : t -> bool -> string -> t
end) =
struct
  (* The state at the top, and the siblings that are left. *)
  let rec climb (state : S.t) path siblings =
    match (path, siblings) with
    | [], _ -> Some (state, siblings)
    | right :: path, s :: siblings -> climb (S.step state right s) path siblings
    | _ -> None

  let rec hashed (state : S.t) path siblings =
    match (path, siblings) with
    | right :: path, s :: siblings -> real (S.step state right s) && hashed (S.step state right s) path siblings
    | _ -> true

  let rec last_turn state path right siblings =
    let whole = path @ [ right ] in
    decreases (size path);
    (match climb state path siblings with
    | Some (below, s :: rest) ->
        ensures (climb state whole siblings = Some (S.step below right s, rest));
        ensures (hashed state whole siblings = (hashed state path siblings && real (S.step below right s)))
    | _ -> ensures (climb state whole siblings = None));
    match (path, siblings) with r :: path, s :: rest -> last_turn (S.step state r s) path right rest | _ -> ()
end

(* The state is a digest. *)
module Climb (H : sig
  val node : string -> string -> string
end) =
struct
  include Fold (struct
    type t = string

    let step h right sibling = if right then H.node sibling h else H.node h sibling
  end)

  let reaches top h path siblings =
    match climb h path siblings with Some (own, _) -> own = top && hashed h path siblings | None -> false

  let rec one_start top path h siblings h' siblings' =
    requires (reaches top h path siblings && reaches top h' path siblings' && String.length h = String.length h');
    ensures (h = h');
    decreases (size path);
    match (path, siblings, siblings') with
    | true :: path, s :: rest, s' :: rest' -> one_start top path (H.node s h) rest (H.node s' h') rest'
    | false :: path, s :: rest, s' :: rest' -> one_start top path (H.node h s) rest (H.node h' s') rest'
    | _ -> ()
end
