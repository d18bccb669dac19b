let hash item = Sha256.to_bin (Sha256.string item)
let next n = n + 1

module Ideal = struct
  let get item () = item
  let size n = next n
end

module Prover = struct
  let get (item, _) () = ([ item ], item)
  let size n = next n
end

module Verifier = struct
  let get root = function item :: rest when hash item = root -> Some (rest, item) | _ -> None
  let size n = next n
end
