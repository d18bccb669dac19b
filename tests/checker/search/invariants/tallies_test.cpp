// Safety that rests on all the parts of a value, or on bits. Each program is proved, and its twin is not.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

using test::check_twins;

TEST_CASE("a stack of trees holds fewer and fewer nodes") {
  check_twins(R"(
    type tree = Leaf of string | Node of tree * tree
    let rec walk seen = function
      | [] -> seen
      | (Leaf s, _) :: rest -> walk (s :: seen) rest
      | ((Node (l, r) as whole), way) :: rest -> walk seen ((l, false :: way) :: ({{r|whole}}, true :: way) :: rest)
    let run tree = ignore (walk [] [ (tree, []) ]); true)");
}

TEST_CASE("a queue takes in the children of what it gives out") {
  check_twins(R"(
    type rose = Rose of string * rose list
    let rec walk = function
      | [] -> ""
      | (Rose (name, below) as whole) :: rest -> name ^ walk (List.rev_append {{below|(whole :: below)}} rest)
    let run tree = ignore (walk [ tree ]); true)");
}

TEST_CASE("a work list of integers is given smaller ones") {
  check_twins(R"(
    let rec climb = function [] -> () | k :: rest -> climb (if k > {{1|-1}} then rest @ [ k / 2 ] else rest)
    let run keys = climb keys; true)");
}

TEST_CASE("an array in a list has as many items as it says") {
  check_twins(R"(
    let last (row : string array) = if Array.length row > {{0|-1}} then row.(Array.length row - 1) else ""
    let run rows = ignore (List.map last rows); true)");
}

TEST_CASE("each node of a trie has an array of one length") {
  check_twins(R"(
    type trie = { is_end : bool; next : trie option array }
    let fresh () = { is_end = false; next = Array.make 2 None }
    let rec add node = function
      | [] -> { node with is_end = true }
      | step :: rest ->
          let next = Array.copy node.next and i = if step then {{1|2}} else 0 in
          next.(i) <- Some (add (match next.(i) with Some child -> child | None -> fresh ()) rest);
          { node with next }
    let run keys = ignore (List.fold_left add (fresh ()) keys); true)");
}

TEST_CASE("a node of an array is less deep than the array") {
  check_twins(R"(
    type tree = Node of string * tree array
    let rec text (Node (name, below) as whole) =
      let all = Buffer.create 8 in
      Array.iter (fun child -> Buffer.add_string all (text {{child|whole}})) below;
      name ^ Buffer.contents all
    let run tree = ignore (text tree); true)");
}

TEST_CASE("hexadecimal forms in a list can be decoded") {
  check_twins(R"(
    let run items =
      let forms = List.map (fun s -> {{Hex.of_string s|`Hex (Hex.show (Hex.of_string s) ^ "0")}}) items in
      ignore (List.map Hex.to_string forms); true)",
              "libraries: [hex]\nproperties: {p: M.run}");
}

TEST_CASE("the set bits below a position are an index") {
  check_twins(R"(
    let rec ones n = if n = 0 then 0 else (n mod 2) + ones (n / 2)
    let run bitmap slot (children : string list) =
      if bitmap >= 0 && 0 <= slot && slot < 32 && List.length children = ones bitmap
         && bitmap land (1 lsl slot) {{<>|=}} 0
      then ignore (List.nth children (ones (bitmap land ((1 lsl slot) - 1))));
      true)");
}

TEST_CASE("a loop keeps what is known of the bits of an argument") {
  check_twins(R"(
    let rec sum bits width (table : string array) n = if n <= 0 then "" else table.(bits lsr width) ^ sum bits width table (n - 1)
    let run bits width n =
      if bits >= 0 && 0 <= width && width < 40 && bits lsr width < {{2|3}} then ignore (sum bits width [| "a"; "b" |] n);
      true)");
}

TEST_CASE("a list that may be of any length is sorted") {
  check_twins(R"(
    let run (rows : int list list) = ignore (List.sort (fun a b -> {{b - a|b / a}}) (List.concat rows)); true)");
}

TEST_CASE("an index does not wrap round in a real run") {
  check_twins(R"(
    let run (rows : string list list) =
      let all = Array.of_list (List.concat rows) in
      for i = 0 to Array.length all - {{1|0}} do ignore all.(i) done;
      true)");
}

TEST_CASE("a sum that may wrap round is written as eight bytes") {
  check_twins(R"(
    type tree = Leaf of int | Node of tree * tree
    let rec weight = function Leaf n -> n | Node (l, r) -> weight l + weight r
    let word n = let b = Bytes.create 8 in Bytes.set_int64_be b {{0|1}} (Int64.of_int n); Bytes.to_string b
    let rec root = function
      | Leaf n -> Digest.string (word n)
      | Node (l, r) -> Digest.string (word (weight l + weight r) ^ root l ^ root r)
    let run tree = ignore (root tree); true)");
}

}  // namespace
}  // namespace authcheck::checker
