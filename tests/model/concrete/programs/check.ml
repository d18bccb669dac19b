(* What the programs share. Each defines [cases], a list of functions from [unit]. A case gives a value made of
   immediates, strings, immutable blocks and exceptions, which is compared by its representation. *)

let notes : Obj.t list ref = ref []

(* Makes a call visible, with its argument and its moment. *)
let note a = notes := Obj.repr a :: !notes
let noted a = note a; a

(* The result or the exception of [f], and its notes. *)
let observe f =
  notes := [];
  let outcome = match f () with a -> Ok (Obj.repr a) | exception e -> Error e in
  (outcome, List.rev !notes)

let case f () = [ observe f ]
let each xs f () = List.map (fun x -> observe (fun () -> f x)) xs
let each2 xs ys f () = List.concat_map (fun x -> each ys (f x) ()) xs
let each3 xs ys zs f () = List.concat_map (fun x -> each2 ys zs (f x) ()) xs
let ints = [ min_int; min_int + 1; -257; -7; -1; 0; 1; 2; 7; 255; 256; 1 lsl 31; (1 lsl 32) + 5; max_int ]
let positions = [ min_int; -2; -1; 0; 1; 2; 3; 4; max_int ]
let sizes = [ min_int; -1; 0; 1; 3 ]
let chars = [ '\000'; '\b'; '\t'; '\n'; '\r'; ' '; '"'; '\''; ':'; '@'; 'A'; 'Z'; '\\'; 'a'; 'z'; '{'; '\127'; '\255' ]
let strings = [ ""; "a"; "ab"; "a:b"; ":a:"; "B"; "\000"; "\255a" ]
let lists = [ []; [ 1 ]; [ 2; 1 ]; [ 1; 2; 2 ]; [ 3; 0; 4; 1; 3 ] ]
let options = [ None; Some 0; Some 1 ]
let bools = [ false; true ]
let odd n = noted n land 1 = 1
let double n = 2 * noted n
let half n = if odd n then None else Some (n / 2)
let minus a b = note (a, b); a - b
let below a b = note (a, b); a < b

(* For the functions whose [Invalid_argument] has a text that must not be read. *)
let valid f = try Some (f ()) with Invalid_argument _ -> None

(* All the strings of up to [n] of these characters. *)
let rec words letters n = if n = 0 then [ "" ] else "" :: List.concat_map (fun w -> List.map (fun c -> c ^ w) letters) (words letters (n - 1))
