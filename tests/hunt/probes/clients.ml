(* Small generic clients: each opens two values, of the same type or not, in one of several orders. *)

module Make (K : Kit.AUTHENTIKIT) = struct
  open K

  exception Own

  let ( let* ) = bind

  (* Authenticates a value, and gives the computation that opens and prints it. *)
  let opening evidence print value () =
    let sealed = auth evidence value in
    let* value = unauth evidence sealed in
    print value

  let text s = return (Printf.sprintf "%S" s)
  let number n = return (string_of_int n)

  let both first second (a, b) =
    let* a = first a in
    let* b = second b in
    return ("(" ^ a ^ ", " ^ b ^ ")")

  let either left right = function
    | `left a -> both text left ("left", a)
    | `right b -> both text right ("right", b)

  let openings =
    let module A = Authenticatable in
    let inner sealed = bind (unauth A.string sealed) text in
    List.map (opening A.string text) [ ""; "1"; "s"; "i1"; ":"; "\xff" ]
    @ List.map (opening A.int number) [ 0; 1; -1; min_int ]
    @ List.map (opening A.(pair string string) (both text text))
        [ ("", ""); ("s", ""); ("", "s"); ("0123456789:", "1") ]
    @ List.map (opening A.(sum string string) (either text text)) [ `left ""; `right ""; `left "r" ]
    @ [ opening A.(pair int int) (both number number) (1, 11);
        opening A.(pair (sum int string) (pair string int))
          (both (either number text) (both text number)) (`left 1, ("", 2));
        (fun () -> opening A.auth inner (auth A.string "1") ());
        (fun () -> opening A.(pair auth auth) (both inner inner) (auth A.string "", auth A.string "1") ()) ]

  (* The first computation is run twice, and a cell of the client's own counts the steps. *)
  let program i j =
    let first = List.nth openings i () and steps = ref 0 in
    let step c = let* result = c in incr steps; return (result ^ string_of_int !steps) in
    both step (both step Fun.id) (first, (List.nth openings j (), first))

  let raising i : string m = bind (List.nth openings i ()) (fun _ -> raise Own)
end

module Check
    (Prover : sig include Kit.AUTHENTIKIT val run : 'a m -> string list * 'a end)
    (Verifier : sig include Kit.AUTHENTIKIT val run : 'a m -> string list -> 'a option end)
    (Ideal : sig include Kit.AUTHENTIKIT val run : 'a m -> 'a end) =
struct
  module P = Make (Prover)
  module V = Make (Verifier)
  module I = Make (Ideal)

  let all = Probe.range 0 (List.length I.openings - 1)

  (* [run] may refuse leftover items, so nothing follows a proof. Each run comes after others, some of which raised. *)
  let () =
    Probe.check ~followers:[ [] ] all all (fun i j ->
        let prove () =
          (try ignore (Prover.run (P.raising j)) with P.Own -> ());
          Prover.run (P.program i j)
        in
        (try ignore (Verifier.run (V.raising i) (fst (prove ()))) with V.Own -> ());
        Probe.case (fun () -> Ideal.run (I.program i j)) prove (fun proof ->
            Option.map (fun result -> ([], result)) (Verifier.run (V.program i j) proof)))
end
