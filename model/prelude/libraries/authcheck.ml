(* For the expressions of a spec: a hash of 32 bytes, of which nothing more is known. *)

module Authcheck = struct
  let hash text = Primitives.hash "Authcheck.hash" 32 text
end
