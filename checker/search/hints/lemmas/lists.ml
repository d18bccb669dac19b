(* Lists, and the arrays, queues and strings that are like them. *)

let rec take n = function x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []

let take_all n items = requires (n >= List.length items); ensures (take n items = items); decreases (size items)

let rec take_append n front back =
  ensures (take n (front @ back) = if n <= List.length front then take n front else front @ take (n - List.length front) back);
  decreases (size front);
  match front with _ :: rest when n > 0 -> take_append (n - 1) rest back | _ -> ()

(* Each string is so long. *)
let rec wide width = function [] -> true | s :: rest -> String.length s = width && wide width rest

let wide_append width front back =
  ensures (wide width (front @ back) = (wide width front && wide width back));
  decreases (size front)

let suffix s i = String.sub s i (String.length s - i)

let suffix_peeled s i =
  requires (0 <= i && i <= String.length s && String.length s <= max_int);
  axiom "cut" s i;
  if i = String.length s then ensures (suffix s i = "")
  else
    let front = String.sub s 0 i and first = String.sub (suffix s i) 0 1 and rest = suffix (suffix s i) 1 in
    ensures (suffix s i = String.make 1 s.[i] ^ suffix s (i + 1));
    axiom "cut" (suffix s i) 1;
    axiom "single" first;
    axiom "middle" s i 1 front first rest;
    axiom "middle" s (i + 1) (String.length s - i - 1) (front ^ first) rest ""

let rec rev_onto items onto =
  ensures (List.rev_append items onto = List.rev items @ onto);
  decreases (size items);
  match items with x :: rest -> rev_onto rest (x :: onto); rev_onto rest [ x ] | [] -> ()

(* What [a.(i) <- x] does. A fresh mutable item is translated apart from any other, so [bytes] has a copy. *)
module Update (Item : sig
  type seed
  type t

  val make : seed -> t
end) =
struct
  let updated items i x =
    let a = Array.of_list items in
    a.(i) <- Item.make x;
    Array.to_list a

  let rec keeps_length items i x =
    requires (0 <= i && i < List.length items);
    ensures (List.length (updated items i x) = List.length items);
    decreases i;
    if i > 0 then keeps_length (List.tl items) (i - 1) x

  let rec keeps_others items i x j =
    requires (0 <= i && i < List.length items && 0 <= j && j < List.length items);
    ensures (List.nth (updated items i x) j = if j = i then Item.make x else List.nth items j);
    decreases i;
    keeps_length items i x;
    if i > 0 && j > 0 then keeps_others (List.tl items) (i - 1) x (j - 1)
end

module Any_update = Update (struct type seed = unit type t = unit let make x = x end)
module Bytes_update = Update (struct type seed = string type t = bytes let make = Bytes.of_string end)

let seq_back items = ensures (List.of_seq (List.to_seq items) = items); decreases (size items)

(* A queue counts its changes, so a loop over one takes that count too. *)
let queue (items : 'a list) (count : int) : 'a Queue.t =
  let made = Queue.create () in
  (local Queue.add "set" made items : unit);
  part made 2 := count;
  made

let queued (made : 'a Queue.t) : 'a list = part made 1
