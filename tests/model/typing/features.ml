(* Small valid programs, separated by blank lines. Each stands alone, and is mutated to test inference. *)

let id x = x
let pair = (id 1, id "a")
let twice f x = f (f x)
let n = twice succ (fst pair) + String.length (twice id (snd pair))

let cell = ref []
let () = cell := [ 1 ]
let empty = List.rev []
let both = (1 :: empty, "a" :: empty, List.hd !cell)

type point = { x : int; y : int }
type named = { x : string; mutable seen : bool }
let norm (p : point) = p.x + p.y
let name n = n.seen <- true; n.x ^ "!"
let moved p = { p with y = p.y + 1 }
let made = { x = 1; y = norm { y = 2; x = 3 } }

type 'a box = { item : 'a; count : int }
let relabel b item = { b with item }
let text = (relabel { item = 1; count = 0 } "a").item ^ "b"
let size { count; _ } = count + 1

type a = Leaf | Node of a * a
type b = Leaf | Wrap of (int * string)
let rec size : a -> int = function Leaf -> 1 | Node (l, r) -> size l + size r
let first = function Wrap p -> fst p | Leaf -> 0
let total = size (Node (Leaf, Leaf)) + first (Wrap (1, "a"))

type shape = Circle of { radius : int } | Box of { mutable side : int; name : string } | Dot
let grow = function Circle c -> Circle { radius = c.radius + 1 } | Box b as s -> b.side <- 2; s | Dot -> Dot
let label = function Box { name; _ } -> name | Circle _ | Dot -> ""

let rec depth = function `Leaf -> 0 | `Node (l, r) -> 1 + max (depth l) (depth r)
let other = function `Leaf -> "leaf" | _ -> "other"
let n = depth (`Node (`Leaf, `Leaf))
let s = other `Extra ^ other (`Node 1)

type ab = [ `A | `B of int ]
type abc = [ ab | `C of string ]
let small : ab -> int = function `A -> 0 | `B n -> n
let large : abc -> int = function #ab as x -> small x | `C s -> String.length s
let widen (x : ab) = large (x :> abc)
let all (l : ab list) = List.map large (l :> abc list)

let step path node = match (path, node) with [], `Item s -> s | `L :: _, `Fork (s, _) | `R :: _, `Fork (_, s) -> s | _ -> ""
let closed a b = match (a, b) with `X, `Y -> 1 | `Z, _ -> 2 | `X, `W -> 3
let n = closed `X `W + String.length (step [ `Up ] `Nothing)

exception Stop of int * string
let attempt f = try f () with Stop (n, _) when n > 0 -> n | Not_found | Exit -> 0
let result = match attempt (fun () -> raise (Stop (1, "a"))) with 0 -> "zero" | _ -> "more" | exception Failure s -> s
let local () = let exception Found of string in try raise (Found "a") with Found s -> s

let range ~first ?(step = 1) ?last () = match last with Some l -> l - first | None -> step
let a = range ~first:1 () + range ~last:3 ~first:2 () + range ?last:(Some 1) ~step:2 ~first:0 ()
let later = range ~step:3
let b = later ~first:1 ()

let join ?(sep = " ") items = String.concat sep items
let lines = List.map join [ [ "a" ]; [] ]
let minus ~left ~right = left - right
let n = minus 1 2 + minus ~right:1 ~left:2 + Option.value ~default:0 (Some 1)

let sort (type t) (compare : t -> t -> int) items =
  let module S = Set.Make (struct type nonrec t = t let compare = compare end) in
  S.elements (S.of_list items)
let both = (sort Int.compare [ 1 ], sort String.compare [ "a" ])

type 'a nest = One of 'a | Two of ('a * 'a) nest
let rec levels : 'a. 'a nest -> int = function One _ -> 0 | Two n -> 1 + levels n
let rec again : type a. a nest -> a list = function One x -> [ x ] | Two n -> List.map fst (again n)

type mapper = { map : 'a 'b. ('a -> 'b) -> 'a list -> 'b list }
let m = { map = List.map }
let use { map } = (map succ [ 1 ], map String.length [ "a" ])
let n = m.map not [ true ]

module type STACK = sig type 'a t val empty : 'a t val push : 'a -> 'a t -> 'a t val top : 'a t -> 'a option end
module Stack : STACK = struct type 'a t = 'a list let empty = [] let push x s = x :: s let top = function x :: _ -> Some x | [] -> None end
let one = Stack.(top (push 1 empty)) = Some 1

module type S = sig type t type u val make : t -> u val show : u -> string end
module M : S with type t = int and type u := string = struct type t = int let make = string_of_int let show s = s end
let s = M.show (M.make 1) ^ M.make 2

module type ITEM = sig type t val zero : t end
module Pair (A : ITEM) (B : ITEM) = struct type t = Both of A.t * B.t let zero = Both (A.zero, B.zero) end
module I = struct type t = int let zero = 0 end
module J = struct type t = string let zero = "" end
module P = Pair (I) (J)
module Q = Pair (I) (J)
let same : Pair(I)(J).t list = [ P.zero; Q.zero; P.Both (1, "a") ]

module type T = sig type t val x : t end
module Wrap (X : T) : T = struct type t = X.t list let x = [ X.x ] end
module Twice (F : functor (X : T) -> T) (X : T) = struct module Once = F (X) include F (X) let all = [ x; Once.x ] end
module I = struct type t = int let x = 1 end
module A = Twice (Wrap) (I)
module B = Wrap (I)
let l = B.x :: A.all

module Fresh () : sig type t val next : unit -> t end = struct type t = int let n = ref 0 let next () = incr n; !n end
module A = Fresh ()
module B = Fresh ()
let l = ([ A.next (); A.next () ], [ B.next () ])

module Base = struct type t = Red | Green let name = function Red -> "red" | Green -> "green" let all = [ Red ] end
module More = struct include Base let all = Green :: all end
module type LIKE = module type of Base
module Copy : LIKE = More
let names = let open More in List.map name all @ List.map Copy.name Copy.all
type colour = Base.t = Red | Green

module Id : sig type t = private int val make : int -> t type r = private { n : int } val r : r end =
  struct type t = int let make n = n type r = { n : int } let r = { n = 1 } end
let n = (Id.make 1 :> int) + Id.r.n

module type INNER = sig module X : sig type t val x : t end val f : X.t -> int end
module Y = struct type t = string let x = "a" end
module Z : INNER with module X = Y = struct module X = Y let f = String.length end
let n = Z.f "b" + Z.f Y.x

let ( let* ) = Option.bind
let ( and* ) a b = match (a, b) with Some a, Some b -> Some (a, b) | _ -> None
let ( let+ ) o f = Option.map f o
let sum a b = let* x = a and* y = b in let+ z = Some "z" in string_of_int (x + y) ^ z

let total a = let sum = ref 0 in for i = 0 to Array.length a - 1 do sum := !sum + a.(i) done; !sum
let count s = let i = ref 0 in while !i < String.length s && s.[!i] <> ':' do incr i done; !i
let n = total [| 1; count "a:" |]

let show n s = Printf.sprintf "%d:%s %02x %c %b" n s 255 'a' true
let () = if show 1 "a" = "" then Printf.printf "%s %f\n" "none" 1.5

let map_error f = function Ok _ as ok -> ok | Error e -> Error (f e)
let keep = function (None as n) -> n | Some s -> Some (String.length s)
let r = (map_error succ (Error 1) : (string, int) result)

let rec even n = n = 0 || odd ~by:1 n and odd ~by n = n <> 0 && even (n - by)
let classify = function 'a' .. 'z' | '_' -> `Word | '0' -> `Zero | c -> `Other (Char.code c)

type event = ..
type event += Click of int | Key of string
let code = function Click n -> n | Key s -> String.length s | _ -> 0
let suspended = lazy (code (Key "a"))
let n = Lazy.force suspended + 1

module M = Map.Make (String)
let table : (int, string M.t) Hashtbl.t = Hashtbl.create 1
let add n k v = Hashtbl.replace table n (M.add k v (Option.value (Hashtbl.find_opt table n) ~default:M.empty))
let () = "a" |> add 1 "k"; ignore @@ M.cardinal (Hashtbl.find table 1)

type 'a stack = { size : int; items : 'a array }
let empty = { size = 0; items = [||] }
let both = (Array.append empty.items [| 1 |], Array.append empty.items [| "a" |])
let minus ~a ~b = a - b
let n = 1 |> minus ~b:2

type 'a later = Later of (('a -> int) -> int)
let never () = Later (fun _ -> 0)
let any = never ()
let up l = (l :> [ `A | `B ] list)
let l = up ([ `A ] : [ `A ] list)

type 'a or_end = [ `Stop | `More of 'a ]
type chain = (int * chain) or_end
type 'a rope = ('a * 'a rope list) or_end
let rec length : chain -> int = function `Stop -> 0 | `More (_, rest) -> 1 + length rest
let knot : string rope = `More ("a", [ `Stop ])

module type LOST = sig exception Lost of { depth : int; mutable place : string } end
module Again (L : LOST) : LOST = L
module Lost = Again (struct exception Lost of { depth : int; mutable place : string } end)
let depth = function Lost.Lost { depth; _ } -> depth | _ -> 0

module Over (Base : Set.S) (Order : functor (S : Set.S) -> Set.OrderedType) = Set.Make (Order (Base))
module Numbers = Set.Make (Int)
module Sets = Over (Numbers) (functor (S : Set.S) -> S)
module Sizes = Over (Numbers) (functor (S : Set.S) -> String)
let both = (Sets.singleton Numbers.empty, Sizes.singleton "a")
