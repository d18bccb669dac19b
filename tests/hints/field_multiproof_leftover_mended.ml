(* If the walk accepts, each entry of its queue is the digest of the subtree at its position. *)
open Multiproof
open Reference
module V = Verifier (Plain.Verifier)

let rec honest (t : tree) = function
  | [] -> true
  | (position, own) :: rest -> (
      match subtree position t with
      | Some below -> real (digest "tree" below) && digest "tree" below = own && honest t rest
      | None -> false)

let rec sized = function [] -> true | ((_ : int), own) :: rest -> String.length own = 32 && sized rest

let queued t front last =
  decreases (size front);
  ensures (honest t (front @ [ last ]) = (honest t front && honest t [ last ]));
  ensures (sized (front @ [ last ]) = (sized front && sized [ last ]))

let walks t queue proof =
  let run = V.walk (digest "tree" t) queue proof in
  requires (real run && run <> None && real (digest "tree" t) && sized queue); decreases (rank run);
  ensures (honest t queue && match run with Some (_, answer) -> answer | None -> false)

let leaves claims = List.map (fun ((position : int), item) -> (position, Layout.digest (`Leaf item))) claims

let claimed t claims =
  requires (real (leaves claims)); decreases (size claims);
  ensures (sized (leaves claims));
  if honest t (leaves claims) then ensures (check claims t ())

let secure claims t proof = proves "security"; claimed t claims; walks t (leaves claims) proof
