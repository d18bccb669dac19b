(* Each line logs when its parts are evaluated, where lowering has to rearrange or to insert code. *)

let log = ref []
let note s = log := s :: !log
let say s x = note s; x
let show n = note (string_of_int n)

let labels () =
  let f ~a ~b c = a - (10 * b) + c in
  show (f ~b:(say "b" 1) (say "c" 2) ~a:(say "a" 3));
  let staged ~a = note "first"; fun ~b -> note "second"; fun ~c -> a + b + c in
  let g = staged ~c:1 ~a:2 in
  note "made"; show (g ~b:3); show (g ~b:4);
  let h = staged ~c:(say "c" 1) in
  note "made";
  let k = h ~a:1 in
  note "half"; show (k ~b:1)

let defaults () =
  let f ?(x = say "default" 1) y z = x + y + z in
  let g = f 2 in
  note "partial"; show (g 3); show (g 4); show (f ~x:5 1 1); show (f ?x:None 1 1);
  let h ?(a = 1) ?(b = a + 1) () = (10 * a) + b in
  show (h ~a:3 ()); List.iter show (List.map h [ (); () ])

type cell = { mutable n : int; tag : string }

let patterns () =
  let c = { n = 1; tag = "" } in
  let read { n; _ } = fun () -> n in
  let later = read c in
  c.n <- 2; show (later ());
  let first (Some x) = fun y -> x + y in
  (try ignore (first None); note "no failure" with Match_failure _ -> note "failure");
  (match (say "l" 1, say "r" 2) with a, b -> show (a - b));
  (match (say "l" 1, say "r" 2) with a, b -> show (a - b) | exception Exit -> ());
  let a, b = (say "l" 1, say "r" 2) in
  let x = say "x" a and y = say "y" b in
  show (x - y);
  (match [| 1; 2 |] with [| a |] | [| _; a |] -> show a | _ -> ());
  (match raise Exit with 0 | (exception Exit) -> note "either" | _ -> ())

type shape = Dot | Box of { mutable side : int; name : string } | Ring of { radius : int }

let records () =
  let c = { tag = say "tag" ""; n = say "n" 1 } in
  let d = { (say "base" c) with tag = say "tag" "d" } in
  d.n <- 5; show c.n;
  let box = Box { side = 1; name = "box" } in
  (match box with Box b -> b.side <- 2; (match Box { b with name = "" } with Box c -> c.side <- 3 | _ -> ()) | _ -> ());
  List.iter (function Box { side; _ } -> show side | Ring r -> show r.radius | Dot -> ()) [ box; Ring { radius = 9 }; Dot ]

let loops () =
  let made = ref [] in
  for i = say "from" 2 downto say "to" 1 do made := (fun () -> i) :: !made done;
  List.iter (fun f -> show (f ())) !made;
  for _ = max_int - 1 to max_int do note "edge" done;
  for _ = 1 to 0 do note "never" done;
  while say "test" (!made != []) && (made := []; true) do note "body" done;
  ignore (say "l" false && say "r" true); ignore (List.fold_left ( || ) true [ say "strict" false ])

type codec = { write : int -> string; name : string }

let rec binary = { name = "b"; write = (fun n -> if n = 0 then binary.name else binary.write (n / 2) ^ digit n) }
and digit n = string_of_int (n mod base)
and base = 2

module type NARROW = sig exception Own module Inner : sig val b : int end val a : int end

module Wide (X : sig val n : int end) = struct
  let a = say "body" X.n
  module Inner = struct let a = 0 let b = a + 7 end
  exception Own
  let a = a + 1
end

module Use (F : functor (X : sig val extra : int val n : int end) -> NARROW) = struct
  module A = F (struct let extra = 0 let n = 1 end)
  module B = F (struct let n = 2 let extra = 0 end)
  let () = try raise A.Own with B.Own -> note "wrong" | A.Own -> show (A.a + (10 * B.a) + A.Inner.b)
end

let modules () =
  note (binary.write 6);
  let module _ = Use (Wide) in
  let ( let* ) x f = f x and ( and* ) a b = (a, b) in
  let* a = 1 and* b = 2 and* c = 4 in
  show (a - b - c);
  let partial = Printf.sprintf "%d%%|%-3s|%04d|%3X|%c%b" (-1) in
  note (partial "a" (-5) 255 'c' true);
  let l = lazy (say "forced" 1) in
  show (Lazy.force l + Lazy.force l);
  say "x" 1 |> say "f" show

(* It is a function, since a top level that depends on the order of operands is refused. *)
let main () =
  List.iter (fun section -> note "/"; section ()) [ labels; defaults; patterns; records; loops; modules ];
  String.concat " " (List.rev !log)
