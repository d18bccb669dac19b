(* A client that sorts two authenticated strings. The verifier would order digests and the ideal the strings
   themselves. The mend: open both with [unauth], and compare what they hold. *)

let smaller a b = if a <= b then a else b

module Make (K : Kit.AUTHENTIKIT) = struct
  let least (a : string K.auth) b = K.unauth K.Authenticatable.string (smaller a b)
end
