(* The verifier rebuilds a range's digest just if the claims in that range hold. *)
open Lemmas
include Batch.Make (struct let hash = Authcheck.hash end)

let holds (items : string array) (wanted : (int * string) list) : bool = spec "claim" items wanted
let within lo hi (wanted : (int * string) list) = List.filter (inside lo hi) wanted

let rebuilt lo hi (wanted : (int * string) list) (proof : string list) count =
  let pending = queue proof count in
  match local (spec "verify") "rebuild" pending lo hi wanted with (top : string) -> Some (top, queued pending) | exception _ -> None

let narrows lo hi lo' hi' wanted =
  requires (lo <= lo' && hi' <= hi); ensures (within lo' hi' (within lo hi wanted) = within lo' hi' wanted); decreases (size wanted)

let empty lo wanted = ensures (within lo lo wanted = []); decreases (size wanted)
let divides items lo mid hi wanted =
  requires (lo <= mid && mid <= hi); decreases (size wanted);
  ensures (holds items (within lo hi wanted) = (holds items (within lo mid wanted) && holds items (within mid hi wanted)))

let single items lo wanted =
  requires (0 <= lo && lo < Array.length items && lo < max_int); decreases (size wanted);
  let item = items.(lo) and here = within lo (lo + 1) wanted in
  ensures (holds items here = List.for_all (fun (_, other) -> String.equal other item) here)

let whole items zero n wanted =
  requires (zero = 0 && n = Array.length items); decreases (size wanted);
  ensures (holds items wanted = (List.for_all (inside 0 n) wanted && holds items (within zero n wanted)))

let sound items lo hi wanted proof count =
  let run = rebuilt lo hi wanted proof count and honest = digest items lo hi in
  requires (0 <= lo && lo <= hi && hi <= Array.length items && real run && real honest); decreases (hi - lo);
  match run with
  | Some (top, _) when within lo hi wanted <> [] ->
      ensures (String.length top = 32 && (top <> honest || holds items (within lo hi wanted)));
      if hi - lo = 1 then single items lo wanted else divides items lo (middle lo hi) hi wanted
  | _ -> ()

let rec siblings items (wanted : (int * string) list) lo hi =
  if within lo hi wanted = [] then [ digest items lo hi ]
  else if hi - lo > 1 then siblings items wanted lo (middle lo hi) @ siblings items wanted (middle lo hi) hi else []

let finds lo hi wanted = ensures (List.exists (inside lo hi) wanted = (within lo hi wanted <> [])); decreases (size wanted)
let visited items wanted out lo hi : string list = let out = ref out in (local prove "visit" items wanted out lo hi : unit); !out

let visits items wanted out lo hi =
  let after = visited items wanted out lo hi in
  requires (0 <= lo && lo <= hi && real after); decreases (hi - lo);
  ensures (List.rev after = List.rev out @ siblings items wanted lo hi)

let complete items wanted lo hi some rest count =
  let honest = digest items lo hi and proof = siblings items wanted lo hi @ rest in
  requires (0 <= lo && lo <= hi && hi <= Array.length items && ends (honest, proof) && real (rebuilt lo hi some proof count));
  requires (within lo hi some = within lo hi wanted && holds items (within lo hi wanted)); decreases (hi - lo);
  ensures (rebuilt lo hi some proof count = Some (honest, rest));
  if hi - lo = 1 then single items lo wanted else divides items lo (middle lo hi) hi wanted

let secure items wanted = proves "security"; whole items 0 (Array.length items) wanted
let correct items wanted =
  proves "correctness"; whole items 0 (Array.length items) wanted; complete items wanted 0 (Array.length items) wanted [] 0
