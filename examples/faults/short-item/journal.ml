(* The newest entry of a hash chain. The verifier cuts a proof item before it knows its length, so a short
   item raises. The mend: reject an item of fewer than 32 bytes. *)

module Ideal = struct
  type chain = Start | Entry of chain * string

  let newest chain () = match chain with Start -> None | Entry (_, text) -> Some text
end

module Verifier = struct
  type chain = Start | Entry of string * string

  let hash text = Sha256.to_bin (Sha256.string text)
  let digest = function Start -> hash "" | Entry (before, text) -> hash (before ^ text)

  let newest head = function
    | proof when head = digest Start -> Some (proof, None)
    | item :: rest ->
        let before = String.sub item 0 32 in
        let text = String.sub item 32 (String.length item - 32) in
        if digest (Entry (before, text)) = head then Some (rest, Some text) else None
    | [] -> None
end
