(* A lender commits to a decision tree, and shows each applicant the rules that led to their outcome. *)

type applicant = { age : int; income : int; debt : int }
type feature = Age | Income | Debt
type rule = { feature : feature; threshold : int }
type outcome = Approve of int | Decline of string
type model = Outcome of outcome | Test of rule * model * model

let sha s = Sha256.to_bin (Sha256.string s)
let name = function Age -> "age" | Income -> "income" | Debt -> "debt"
let value a = function Age -> a.age | Income -> a.income | Debt -> a.debt
let passes a rule = value a rule.feature >= rule.threshold

let hash_outcome = function
  | Approve limit -> sha (Printf.sprintf "approve %d" limit)
  | Decline reason -> sha (Printf.sprintf "decline %s" reason)

let hash_test rule yes no = sha (Printf.sprintf "if %s >= %d then %s else %s" (name rule.feature) rule.threshold yes no)

let rec commitment = function
  | Outcome o -> hash_outcome o
  | Test (rule, yes, no) -> hash_test rule (commitment yes) (commitment no)

let rec decide a = function
  | Outcome o -> o
  | Test (rule, yes, no) -> decide a (if passes a rule then yes else no)

(* Each rule on the way, with the hash of the branch not taken. *)
let explain a model =
  let rec walk = function
    | Outcome _ -> []
    | Test (rule, yes, no) -> if passes a rule then (rule, commitment no) :: walk yes else (rule, commitment yes) :: walk no
  in
  Array.of_list (walk model)

let audit root a outcome steps =
  let h = ref (hash_outcome outcome) and well_formed = ref true in
  for i = Array.length steps - 1 downto 0 do
    let rule, other = steps.(i) in
    if String.length other <> 32 then well_formed := false;
    h := if passes a rule then hash_test rule !h other else hash_test rule other !h
  done;
  !well_formed && !h = root
