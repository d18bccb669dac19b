(* The verifier reads a position of 32 bits as if it had 8. *)

open Common

let digest position item = leaf (string_of_int position ^ ":" ^ item)
let prove (position, _) _ = Int32.of_int position
let verify root item position = digest ((*<*) Int32.to_int position land 255 (*> Int32.to_int position *)) item = root
