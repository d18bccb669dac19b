// Safety with no hint. Each program is proved, and its twin, which differs in one place, is not.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

using test::check_twins;

TEST_CASE("what a reader leaves of its text is shorter, under any constructor") {
  check_twins(R"(
    type link = Last of string | More of string * string
    let read text =
      match String.index_opt text ':' with
      | None -> Last text
      | Some i -> let from = {{i + 1|i}} in More (String.sub text 0 i, String.sub text from (String.length text - from))
    let rec count text = match read text with Last _ -> 1 | More (_, rest) -> 1 + count rest
    let run text = ignore (count text); true)");
}

TEST_CASE("the length of a part of a list is known exactly") {
  check_twins(R"(
    let run (steps : int list) (hashes : string list) =
      let n = List.length hashes in
      if n <= List.length steps then ignore (List.combine (List.filteri (fun i _ -> {{i < n|i <= n}}) steps) hashes);
      true)");
}

TEST_CASE("a bound may have a factor of the program") {
  check_twins(R"(
    let run text =
      ignore (List.init (String.length text / {{20|19}}) (fun i -> String.sub text (20 * i) 20)); true)");
}

TEST_CASE("a counter stays below the constant at which its loop stops") {
  check_twins(R"(
    let rec bits i n = if i = 40 then 0 else ((n lsr i) land 1) + bits (i + {{1|3}}) (if n > 0 then n else 1)
    let run n = ignore (if n < 0 then 0 else bits 0 n); true)");
}

TEST_CASE("functions that call each other end together") {
  check_twins(R"(
    type rose = Rose of string * rose list
    let rec names (Rose (name, below) as whole) =
      name ^ String.concat "" (List.map names {{below|(if name = "" then [ whole ] else below)}})
    let run tree = ignore (names tree); true)");
}

TEST_CASE("a function of two siblings ends by the deeper one") {
  check_twins(R"(
    type tree = Leaf of string | Node of tree * tree
    let rec both l r =
      let one = function Leaf s -> s | Node (a, b) -> both a {{b|(if a = b then Node (a, b) else b)}} in
      one l ^ one r
    let run l r = ignore (both l r); true)");
}

TEST_CASE("an item of a list is less deep than the list") {
  check_twins(R"(
    type folder = Folder of (string * folder) list
    let rec lowest (Folder entries as whole) =
      match List.assoc_opt "up" entries with Some next -> lowest {{next|whole}} | None -> entries
    let run folder = ignore (lowest folder); true)");
}

TEST_CASE("an item has the shape of those in its list") {
  check_twins(R"(
    let rec picks n (items : string list) =
      if n < 0 || n >= List.length items then [] else List.nth items n :: picks (n - 1) items
    let shifts n = List.init (min n {{50|70}}) Fun.id
    let run n items =
      ignore (String.concat "" (picks n items));
      if n > 0 then ignore (List.map (fun by -> 1 lsl by) (shifts n));
      true)");
}

TEST_CASE("a logical shift lowers a negative integer too") {
  check_twins(R"(
    let rec width n = if n = 0 then 0 else 1 + width (n {{lsr|asr}} 1)
    let run n = ignore (width n); true)");
}

TEST_CASE("an offset keeps its remainder") {
  check_twins(R"(
    let rec scan text at = at >= String.length text || (String.sub text at 12 <> "" && scan text (at + 12))
    let run text = if String.length text mod {{12|6}} = 0 then ignore (scan text 0); true)");
}

TEST_CASE("an index and the items that are left stay below the bound that they start with") {
  check_twins(R"(
    let run key (steps : bool list) =
      if String.length key = 20 && List.length steps <= {{160|161}} then ignore (List.mapi (fun i _ -> key.[i / 8]) steps);
      true)");
}

TEST_CASE("a logarithm is small") {
  check_twins(R"(
    let rec log n = if n < 2 then 0 else log (n / 2) + 1
    let run n = ignore (1 lsl (log n + {{1|3}})); true)");
  check_twins(R"(
    let rec height n h = if 1 lsl h < n then height n (h + 1) else h
    let run (items : string list) (n : int) = ignore (height {{(List.length items)|n}} 0); true)");
}

TEST_CASE("a mask lowers an integer") {
  check_twins(R"(
    let rec ones n = if n <= 0 then 0 else 1 + ones (n {{land|lor}} (n - 1))
    let run n = ignore (ones n); true)");
}

TEST_CASE("a list is sorted by an order of the program") {
  check_twins(R"(
    let run (pairs : (string * int) list) = ignore (List.sort (fun (_, a) (_, b) -> {{a - b|a / b}}) pairs); true)");
}

TEST_CASE("the bindings of a map have the shapes of what was added") {
  check_twins(R"(
    module Names = Map.Make (String)
    let add names (key, digest) = if String.length digest = {{8|7}} then Names.add key digest names else names
    let run pairs = Names.iter (fun _ digest -> ignore digest.[7]) (List.fold_left add Names.empty pairs); true)");
}

TEST_CASE("an argument ranges over all 64-bit integers") {
  for (const std::string edge : {"Int64.max_int", "Int64.min_int", "0x4000_0000_0000_0000L"})
    check_twins("let run n = Int64.compare n " + edge + " {{< 2|<> 0}}");
}

TEST_CASE("an argument ranges over integers of any size") {
  check_twins("let run z = Z.lt z {{(Z.succ z)|(Z.mul (Z.of_int max_int) (Z.of_int 99))}}",
              "libraries: [zarith]\nproperties: {p: M.run}");
}

TEST_CASE("a sum may fall where no argument does") {
  check_twins(R"(
    let rec weave (a : int list) b = match a with [] -> b | x :: rest -> x :: weave b {{rest|a}}
    let run a b = ignore (weave a b); true)");
}

TEST_CASE("what a filter lets through says something of its bounds") {
  check_twins(R"(
    let rec split lo hi keys =
      match List.filter (fun k -> lo <= k && {{k < hi|k <= hi}}) keys with
      | [] -> 0
      | _ when hi - lo = 1 -> 1
      | keys -> let mid = lo + ((hi - lo) / 2) in split lo mid keys + split mid hi keys
    let run size keys = ignore (if size < 0 then 0 else split 0 size keys); true)");
}

TEST_CASE("all the items of a list have passed a test") {
  check_twins(R"(
    let run items =
      if List.for_all (fun s -> String.length s > {{4|3}}) items then ignore (List.map (fun s -> s.[4]) items);
      true)");
}

TEST_CASE("a loop takes as many steps as another function has counted") {
  check_twins(R"(
    let rec levels n = if n <= 1 then 0 else 1 + levels (n / 2)
    let rec climb n path = if n <= {{1|0}} then "" else List.hd path ^ climb (n / 2) (List.tl path)
    let run n path = if List.length path = levels n then ignore (climb n path); true)");
}

TEST_CASE("a loop reads an array of bytes, and keeps bytes of its own") {
  check_twins(R"(
    let rec levels n = if n <= 1 then 0 else 1 + levels (n / 2)
    let run n (path : bytes array) =
      let place = ref n and next = ref 0 and sum = ref (Bytes.of_string "") in
      if Array.length path = levels n then
        while !place > {{1|0}} do
          sum := if !place mod 2 = 0 then Bytes.cat !sum path.(!next) else Bytes.cat path.(!next) !sum;
          place := !place / 2;
          incr next
        done;
      true)");
}

TEST_CASE("the prover's tree is as deep as the precondition says of the ideal's") {
  check_twins(R"(
    let hash s = Sha256.to_bin (Sha256.string s)
    module Ideal = struct
      type tree = Tip | Fork of tree * tree
      let rec within h = function Tip -> true | Fork (a, b) -> h > {{0|-1}} && within (h - 1) a && within (h - 1) b
      let small h t = h <= 20 && within h t
      let mask (_ : int) (_ : tree) = ()
    end
    module Prover = struct
      type tree = Tip | Fork of (tree * string) * (tree * string)
      let rec bits h (t, _) = match t with Tip -> 0 | Fork (_, b) -> (1 lsl (h - 1)) + bits (h - 1) b
      let mask h t = ignore (bits h t)
    end
    module Verifier = struct
      type tree = Tip | Fork of string * string
      let digest = function Tip -> hash "" | Fork (a, b) -> hash (a ^ b)
      let mask (_ : int) (_ : string) = ()
    end)",
              R"(components:
  c:
    interface: |
      type tree = Tip | Fork of tree auth * tree auth
      val mask : int -> tree auth -> unit
    prover: M.Prover
    verifier: M.Verifier
    ideal: M.Ideal
    digests: {tree: M.Verifier.digest}
    requires: {mask: M.Ideal.small})",
              obligations::Property::Safety);
}

}  // namespace
}  // namespace authcheck::checker
