(* The values that are open in every file, and the modules of the small types.

   The prover unfolds this library and does induction on it, so it is plain structural recursion wherever
   that gives OCaml's results, exceptions and order of calls. *)

exception Match_failure of (string * int * int)
exception Assert_failure of (string * int * int)
exception Invalid_argument of string
exception Failure of string
exception Not_found
exception Division_by_zero
exception End_of_file
exception Sys_error of string
exception Stack_overflow
exception Out_of_memory
exception Exit

(* The primitives that check nothing. The libraries can name this module and [Common], and no source can. *)
module Primitives = struct
  type (!'k, !+'v) finite_map
  type unbounded

  external magic : 'a -> 'b = "%identity"
  external refuse : string -> 'a = "%refuse"
  external unspecified : string -> 'a = "%unspecified"
  external unchanged : string -> 'a -> 'a -> unit = "%unchanged"
  external boolean : bool -> bool = "%boolean"
  external quotient : int -> int -> int = "%divide"
  external remainder : int -> int -> int = "%remainder"
  external string_length : string -> int = "%string_length"
  external string_get : string -> int -> char = "%string_get"
  external string_sub : string -> int -> int -> string = "%string_sub"
  external string_make : int -> char -> string = "%string_make"
  external string_index : string -> char -> int = "%string_index"
  external hash : string -> int -> string -> string = "%hash"
  external hex : string -> string = "%hex"
  external map_empty : unit -> ('k, 'v) finite_map = "%map_empty"
  external map_find : 'k -> ('k, 'v) finite_map -> 'v option = "%map_find"
  external map_add : 'k -> 'v -> ('k, 'v) finite_map -> ('k, 'v) finite_map = "%map_add"
  external map_remove : 'k -> ('k, 'v) finite_map -> ('k, 'v) finite_map = "%map_remove"
  external map_bindings : ('k, 'v) finite_map -> ('k * 'v) list = "%map_bindings"
  external is_read_only : 'a -> bool = "%is_read_only"
  external is_compare : ('a -> 'a -> int) -> bool = "%is_compare"
  external big : int -> unbounded = "%big_of_int"
  external small : unbounded -> int = "%int_of_big"
  external ( +| ) : unbounded -> unbounded -> unbounded = "%big_add"
  external ( *| ) : unbounded -> unbounded -> unbounded = "%big_multiply"
  external ( /| ) : unbounded -> unbounded -> unbounded = "%big_divide"
  external ( <| ) : unbounded -> unbounded -> bool = "%big_less"
end

open Primitives

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"

let failwith text = raise (Failure text)
let invalid_arg text = raise (Invalid_argument text)

external ( && ) : bool -> bool -> bool = "%and"
external ( || ) : bool -> bool -> bool = "%or"

let not b = if boolean b then false else true

external ( = ) : 'a -> 'a -> bool = "%equal"
external ( < ) : 'a -> 'a -> bool = "%less"
external ( == ) : 'a -> 'a -> bool = "%same"
external compare : 'a -> 'a -> int = "%compare"

let ( <> ) a b = if a = b then false else true
let ( != ) a b = if a == b then false else true
let ( > ) a b = b < a
let ( <= ) a b = if b < a then false else true
let ( >= ) a b = if a < b then false else true
let min a b = if b < a then b else a
let max a b = if a < b then b else a

external ( + ) : int -> int -> int = "%add"
external ( - ) : int -> int -> int = "%subtract"
external ( * ) : int -> int -> int = "%multiply"
external ( ~+ ) : int -> int = "%identity"
external ( land ) : int -> int -> int = "%land"
external ( lor ) : int -> int -> int = "%lor"
external ( lxor ) : int -> int -> int = "%lxor"
external ( lsl ) : int -> int -> int = "%lsl"
external ( lsr ) : int -> int -> int = "%lsr"
external ( asr ) : int -> int -> int = "%asr"

let ( ~- ) n = 0 - n
let ( / ) a b = if b = 0 then raise Division_by_zero else quotient a b
let ( mod ) a b = if b = 0 then raise Division_by_zero else remainder a b
let succ n = n + 1
let pred n = n - 1
let abs n = if n < 0 then 0 - n else n
let lnot n = -1 - n
let max_int = 4611686018427387903
let min_int = max_int + 1

external ( ^ ) : string -> string -> string = "%string_concat"
external ( @ ) : 'a list -> 'a list -> 'a list = "%list_append"
external string_of_int : int -> string = "%string_of_int"
external int_of_string_opt : string -> int option = "%int_of_string_opt"
external int_of_char : char -> int = "%identity"

let int_of_string s = match int_of_string_opt s with Some n -> n | None -> failwith "int_of_string"
let char_of_int n : char = if n < 0 || 255 < n then invalid_arg "char_of_int" else magic n
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None
let bool_of_string s = match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"
let ignore _ = ()
let fst (a, _) = a
let snd (_, b) = b

external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"

type 'a ref = { mutable contents : 'a }

let ref contents = { contents }
let ( ! ) cell = cell.contents
let ( := ) cell value = cell.contents <- value
let incr cell = cell.contents <- cell.contents + 1
let decr cell = cell.contents <- cell.contents - 1

type ('a, 'e) result = Ok of 'a | Error of 'e

module Common = struct
  let found = function Some a -> a | None -> raise Not_found
  let max_string_length = 144115188075855863
  let max_array_length = 18014398509481983

  (* Whether [count] places from [start] on lie outside something of this length. *)
  let outside length start count = start < 0 || count < 0 || length - count < start

  (* Refuses a value that holds a cell, as a map does for its keys. *)
  let require_immutable a = ignore (map_add a () (map_empty ()))

  (* Whether it makes no difference which of the two is kept. That is not so for equal cells. *)
  let interchangeable a b = a = b && (require_immutable a; true)

  (* For a call that may or may not be made: it must neither write nor raise. [refusal] words what it does. *)
  let without_trace refusal f x =
    if is_read_only (f, x) then try f x with _ -> refuse (refusal "raises") else refuse (refusal "has effects")

  (* For a call whose moment OCaml leaves open. *)
  let at_any_moment name f x = without_trace (fun does -> name ^ " with a function that " ^ does) f x

  (* Which of the releases from [oldest] to [newest] have a change that came with [release]. *)
  type reach = In_none | In_some | In_all

  let reach release = if newest < release then In_none else if oldest < release then In_some else In_all

  (* The refusal of what the releases disagree on. *)
  let changed_by (major, minor) what =
    what ^ ", which OCaml " ^ string_of_int major ^ "." ^ string_of_int minor
    ^ " changed (the key `ocaml` names one version)"

  (* The text of an exception, which a program may catch under any releases but read only where they agree. *)
  let reworded release name before since =
    let reach = reach release and refusal = changed_by release ("the text of an exception of " ^ name) in
    fun () : string -> match reach with In_none -> before | In_all -> since | In_some -> unspecified refusal

  (* Raises [Invalid_argument] with a text that differs between a library's versions, and so must not be read. *)
  let invalid name = invalid_arg (unspecified ("the text of an exception of " ^ name))
  let suffix s start = string_sub s start (string_length s - start)
  let byte n = string_make 1 (magic (n land 255))

  (* The value of a digit in a base up to 16, or else 16. *)
  let digit c =
    let code = int_of_char c in
    match c with '0' .. '9' -> code - 48 | 'a' .. 'f' -> code - 87 | 'A' .. 'F' -> code - 55 | _ -> 16

  let rec unhex s =
    if string_length s < 2 then if s = "" then Some "" else None
    else
      let high = digit (string_get s 0) and low = digit (string_get s 1) in
      match unhex (suffix s 2) with
      | Some rest when high < 16 && low < 16 -> Some (byte ((16 * high) + low) ^ rest)
      | _ -> None

  let rec without p s =
    if s = "" then "" else (if p (string_get s 0) then "" else string_sub s 0 1) ^ without p (suffix s 1)

  let is_blank = function ' ' | '\t' | '\r' | '\n' -> true | _ -> false

  (* All that [iter] hands to its argument, which it must not keep for later. *)
  let gathered text iter =
    let all = ref "" and is_done = ref false in
    iter (fun part -> if !is_done then refuse "feeding a hash after its iterator has returned" else all := !all ^ text part);
    is_done := true;
    !all

  let negated z = big (-1) *| z
  let ( -| ) y z = y +| negated z
  let ( %| ) y z = y -| (z *| (y /| z))
  let is_negative z = z <| big 0
  let is_zero z = not (is_negative z || big 0 <| z)
  let magnitude z = if is_negative z then negated z else z
  let fits z = not (z <| big min_int || big max_int <| z)
  let toward_zero y z = if is_negative y then negated (negated y /| z) else y /| z

  let rec numeral base z =
    let sign = if is_negative z then "-" else "" and z = magnitude z in
    sign ^ (if z <| big base then "" else numeral base (z /| big base))
    ^ string_sub "0123456789abcdef" (small (z %| big base)) 1

  let decimal z = if fits z then string_of_int (small z) else numeral 10 z

  (* [so_far] followed by the digits of [s], among which [_] means nothing. *)
  let rec read_digits base so_far s =
    if s = "" then Some so_far
    else if string_get s 0 = '_' then read_digits base so_far (suffix s 1)
    else if digit (string_get s 0) < base then
      read_digits base ((big base *| so_far) +| big (digit (string_get s 0))) (suffix s 1)
    else None

  let starts c s = s <> "" && string_get s 0 = c

  (* The base that [0x], [0o] or [0b] names, and what follows. *)
  let prefixed s =
    match if starts '0' s && s <> "0" then string_get s 1 else ' ' with
    | 'x' | 'X' -> (16, suffix s 2)
    | 'o' | 'O' -> (8, suffix s 2)
    | 'b' | 'B' -> (2, suffix s 2)
    | _ -> (10, s)

  (* The low [bits] of [n], read with a sign. *)
  let signed bits n = ((n + (1 lsl (bits - 1))) land ((1 lsl bits) - 1)) - (1 lsl (bits - 1))

  (* An [int32] is an [int] in a box, as [==] shows. An [int64] is a record of its signed high half and its unsigned
     low half, so that [compare] is right. *)
  type box = { boxed : int }
  type halves = { high_half : int; low_half : int }

  let halves high low : int64 = magic { high_half = signed 32 high; low_half = low land 0xffff_ffff }
  let to_halves (n : int64) = ((magic n).high_half, (magic n).low_half)
  let big_of_int64 n = let high, low = to_halves n in (big high *| big 0x1_0000_0000) +| big low
  let low_32 z = small (z %| big 0x1_0000_0000)
  let int64_of_big z = halves (low_32 (z /| big 0x1_0000_0000)) (low_32 z)

  module type ALGORITHM = sig
    val name : string
    val size : int
  end
end

open Common

module Obj = struct
  type t

  external magic : 'a -> 'b = "%identity"
  external repr : 'a -> t = "%identity"
  external obj : t -> 'a = "%identity"

  let is_int (_ : t) : bool = refuse "Obj.is_int"
  let is_block (_ : t) : bool = refuse "Obj.is_block"
  let tag (_ : t) : int = refuse "Obj.tag"
  let size (_ : t) : int = refuse "Obj.size"
  let field (_ : t) (_ : int) : t = refuse "Obj.field"
  let set_field (_ : t) (_ : int) (_ : t) : unit = refuse "writing to a block with Obj.set_field"
end

module Fun = struct
  exception Finally_raised of exn

  external id : 'a -> 'a = "%identity"

  let const a _ = a
  let flip f a b = f b a
  let negate p a = not (p a)
  let compose f g a = f (g a)

  let protect ~(finally : unit -> unit) work =
    let finish () = try finally () with e -> raise (Finally_raised e) in
    match work () with
    | result -> finish (); result
    | exception e -> finish (); raise e
end

module Unit = struct
  type t = unit

  let equal () () = true
  let compare () () = 0
  let to_string () = "()"
end

module Bool = struct
  type t = bool

  external equal : bool -> bool -> bool = "%equal"
  external compare : bool -> bool -> int = "%compare"

  external ( && ) : bool -> bool -> bool = "%and"
  external ( || ) : bool -> bool -> bool = "%or"

  let not = not
  let to_int (b : bool) : int = magic b
  let to_string = string_of_bool
end

module Int = struct
  type t = int

  external add : int -> int -> int = "%add"
  external sub : int -> int -> int = "%subtract"
  external mul : int -> int -> int = "%multiply"
  external logand : int -> int -> int = "%land"
  external logor : int -> int -> int = "%lor"
  external logxor : int -> int -> int = "%lxor"
  external shift_left : int -> int -> int = "%lsl"
  external shift_right : int -> int -> int = "%asr"
  external shift_right_logical : int -> int -> int = "%lsr"
  external equal : int -> int -> bool = "%equal"
  external compare : int -> int -> int = "%compare"
  external to_string : int -> string = "%string_of_int"

  let zero = 0
  let one = 1
  let minus_one = -1
  let max_int = max_int
  let min_int = min_int
  let neg = ( ~- )
  let div = ( / )
  let rem = ( mod )
  let succ = succ
  let pred = pred
  let abs = abs
  let lognot = lnot
  let min (a : int) b = if b < a then b else a
  let max (a : int) b = if a < b then b else a
end

module Char = struct
  type t = char

  external code : char -> int = "%identity"
  external equal : char -> char -> bool = "%equal"

  let chr n : char = if n < 0 || 255 < n then invalid_arg "Char.chr" else magic n
  let unsafe_chr n : char = if n < 0 || 255 < n then refuse "Char.unsafe_chr out of range" else magic n
  let compare a b = code a - code b
  let lowercase_ascii c : char = match c with 'A' .. 'Z' -> magic (code c + 32) | _ -> c
  let uppercase_ascii c : char = match c with 'a' .. 'z' -> magic (code c - 32) | _ -> c

  let escaped c =
    match c with
    | '\'' | '\\' -> "\\" ^ string_make 1 c
    | '\b' -> "\\b"
    | '\t' -> "\\t"
    | '\n' -> "\\n"
    | '\r' -> "\\r"
    | ' ' .. '~' -> string_make 1 c
    | _ -> "\\" ^ string_sub (string_of_int (1000 + code c)) 1 3
end

module Seq = struct
  type 'a t = unit -> 'a node
  and 'a node = Nil | Cons of 'a * 'a t

  let empty () = Nil
  let cons a rest () = Cons (a, rest)
  let return a = cons a empty
  let rec append s t () = match s () with Nil -> t () | Cons (a, s) -> Cons (a, append s t)
  let rec map f s () = match s () with Nil -> Nil | Cons (a, s) -> Cons (f a, map f s)
  let rec flat_map f s () = match s () with Nil -> Nil | Cons (a, s) -> append (f a) (flat_map f s) ()
  let filter_map f s = flat_map (fun a -> match f a with Some b -> return b | None -> empty) s
  let filter p s = filter_map (fun a -> if p a then Some a else None) s
  let rec fold_left f acc s = match s () with Nil -> acc | Cons (a, s) -> fold_left f (f acc a) s
  let iter (f : 'a -> unit) s = fold_left (fun () a -> f a; ()) () s
  let rec unfold f seed () = match f seed with None -> Nil | Some (a, seed) -> Cons (a, unfold f seed)
  let concat_map = flat_map
  let concat s = flat_map (fun inner -> inner) s
  let uncons s = match s () with Nil -> None | Cons (a, s) -> Some (a, s)
  let is_empty s = match s () with Nil -> true | Cons _ -> false
  let length s = fold_left (fun n _ -> n + 1) 0 s
  let iteri (f : int -> 'a -> unit) s = ignore (fold_left (fun i a -> f i a; i + 1) 0 s)
  let rec for_all p s = match s () with Nil -> true | Cons (a, s) -> p a && for_all p s
  let rec exists p s = match s () with Nil -> false | Cons (a, s) -> p a || exists p s
  let rec find_map f s = match s () with Nil -> None | Cons (a, s) -> ( match f a with None -> find_map f s | some -> some)
  let find p s = find_map (fun a -> if p a then Some a else None) s
  let ints n = unfold (fun i -> Some (i, i + 1)) n
  let repeat a = unfold (fun () -> Some (a, ())) ()
  let init n f = if n < 0 then invalid_arg "Seq.init" else unfold (fun i -> if i < n then Some (f i, i + 1) else None) 0

  let rec zip s t () =
    match s () with Nil -> Nil | Cons (a, s) -> ( match t () with Nil -> Nil | Cons (b, t) -> Cons ((a, b), zip s t))

  let mapi f s = map (fun (i, a) -> f i a) (zip (ints 0) s)
  let map2 f s t = map (fun (a, b) -> f a b) (zip s t)
  let for_all2 p s t = for_all (fun (a, b) -> p a b) (zip s t)
  let fold_lefti f acc s = fold_left (fun acc (i, a) -> f acc i a) acc (zip (ints 0) s)
  let rec iterate f a = cons a (fun () -> iterate f (f a) ())
  let take n s = if n < 0 then invalid_arg "Seq.take" else map snd (zip (init n ignore) s)
  let rec drop n s () = if n = 0 then s () else match s () with Nil -> Nil | Cons (_, s) -> drop (n - 1) s ()
  let drop n s = if n < 0 then invalid_arg "Seq.drop" else drop n s
  let rec take_while p s () = match s () with Cons (a, s) when p a -> Cons (a, take_while p s) | _ -> Nil
  let rec drop_while p s () = match s () with Cons (a, s) when p a -> drop_while p s () | node -> node
end

module Option = struct
  type 'a t = 'a option

  let none = None
  let some a = Some a
  let value o ~default = match o with Some a -> a | None -> default
  let get = function Some a -> a | None -> invalid_arg "option is None"
  let bind o f = match o with Some a -> f a | None -> None
  let join = function Some o -> o | None -> None
  let map f = function Some a -> Some (f a) | None -> None
  let fold ~none ~some = function Some a -> some a | None -> none
  let iter f = function Some a -> f a | None -> ()
  let is_none = function Some _ -> false | None -> true
  let is_some = function Some _ -> true | None -> false

  let equal (eq : 'a -> 'a -> bool) x y =
    match (x, y) with Some a, Some b -> eq a b | None, None -> true | _ -> false

  let compare (cmp : 'a -> 'a -> int) x y =
    match (x, y) with Some a, Some b -> cmp a b | None, None -> 0 | None, _ -> -1 | _, None -> 1

  let to_result ~none = function Some a -> Ok a | None -> Error none
  let to_list = function Some a -> [ a ] | None -> []
  let to_seq = function Some a -> Seq.return a | None -> Seq.empty
end

module Result = struct
  type ('a, 'e) t = ('a, 'e) result = Ok of 'a | Error of 'e

  let ok a = Ok a
  let error e = Error e
  let value r ~default = match r with Ok a -> a | Error _ -> default
  let get_ok = function Ok a -> a | Error _ -> invalid_arg "result is Error _"
  let get_error = function Error e -> e | Ok _ -> invalid_arg "result is Ok _"
  let bind r f = match r with Ok a -> f a | Error e -> Error e
  let join = function Ok r -> r | Error e -> Error e
  let map f = function Ok a -> Ok (f a) | Error e -> Error e
  let map_error f = function Ok a -> Ok a | Error e -> Error (f e)
  let fold ~ok ~error = function Ok a -> ok a | Error e -> error e
  let iter f = function Ok a -> f a | Error _ -> ()
  let iter_error f = function Ok _ -> () | Error e -> f e
  let is_ok = function Ok _ -> true | Error _ -> false
  let is_error = function Ok _ -> false | Error _ -> true
  let to_option = function Ok a -> Some a | Error _ -> None
  let to_list = function Ok a -> [ a ] | Error _ -> []
  let to_seq r = Option.to_seq (to_option r)

  let equal ~(ok : 'a -> 'a -> bool) ~(error : 'e -> 'e -> bool) r s =
    match (r, s) with Ok a, Ok b -> ok a b | Error e, Error f -> error e f | _ -> false

  let compare ~(ok : 'a -> 'a -> int) ~(error : 'e -> 'e -> int) r s =
    match (r, s) with Ok a, Ok b -> ok a b | Error e, Error f -> error e f | Ok _, _ -> -1 | _, Ok _ -> 1
end

module Either = struct
  type ('a, 'b) t = Left of 'a | Right of 'b

  let left a = Left a
  let right b = Right b
  let is_left = function Left _ -> true | Right _ -> false
  let is_right = function Left _ -> false | Right _ -> true
  let find_left = function Left a -> Some a | Right _ -> None
  let find_right = function Left _ -> None | Right b -> Some b
  let map_left f = function Left a -> Left (f a) | Right b -> Right b
  let map_right f = function Left a -> Left a | Right b -> Right (f b)
  let map ~left ~right = function Left a -> Left (left a) | Right b -> Right (right b)
  let fold ~left ~right = function Left a -> left a | Right b -> right b
  let iter ~left ~right e : unit = fold ~left ~right e
  let for_all ~left ~right e : bool = fold ~left ~right e

  let equal ~(left : 'a -> 'a -> bool) ~(right : 'b -> 'b -> bool) e f =
    match (e, f) with Left a, Left b -> left a b | Right a, Right b -> right a b | _ -> false

  let compare ~(left : 'a -> 'a -> int) ~(right : 'b -> 'b -> int) e f =
    match (e, f) with Left a, Left b -> left a b | Right a, Right b -> right a b | Left _, _ -> -1 | _, Left _ -> 1
end

module Lazy = struct
  exception Undefined

  (* Always a function, so that comparing two suspensions is refused. *)
  type 'a t = { mutable resume : unit -> 'a }

  let from_fun resume = { resume }
  let from_val a = { resume = (fun () -> a) }

  let force cell =
    let resume = cell.resume in
    cell.resume <- (fun () -> raise Undefined);
    match resume () with
    | a -> cell.resume <- (fun () -> a); a
    | exception e -> cell.resume <- (fun () -> raise e); raise e

  let map f cell = from_fun (fun () -> f (force cell))
end
