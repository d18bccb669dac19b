(* Reads a signed setting. Nothing in the hashed text says where the key ends, so a prover can move bytes
   between the key and the value. The mend: hash the key's length too. *)

module Ideal = struct
  type setting = { key : string; value : string }

  let value_of setting () = setting.value
end

module Verifier = struct
  type setting = { key : string; value : string }

  let digest { key; value } = Sha256.to_bin (Sha256.string (key ^ value))

  let value_of root = function
    | key :: value :: rest when digest { key; value } = root -> Some (rest, value)
    | _ -> None
end

module Prover = struct
  type setting = { key : string; value : string }

  let value_of ({ key; value }, _) () = ([ key; value ], value)
end
