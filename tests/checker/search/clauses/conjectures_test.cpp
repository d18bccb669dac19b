// Induction on open cases as they stand, each on a claim that needs it and on a wrong twin.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

using test::check_twins;

TEST_CASE("a clause may be about a position that no call is given") {
  check_twins(R"(
    let rec sums = function a :: b :: rest -> (a ^ b) :: sums rest | _ -> []
    let run items i =
      i < 0 || i >= List.length items / 2 || List.nth (sums items) i = List.nth items (2 * i) ^ List.nth items {{(2 * i + 1)|(2 * i)}})");
}

TEST_CASE("a case that is left in a step gets a clause of its own") {
  check_twins(R"(
    type tree = Leaf of int | Node of tree * tree
    let rec items = function Leaf n -> [ n ] | Node (l, r) -> items l @ items r
    let rec occurs n = function Leaf m -> n = m | Node (l, r) -> occurs n l || occurs n {{r|l}}
    let run t wanted =
      (not (List.for_all (fun n -> List.mem n (items t)) wanted)) || List.for_all (fun n -> occurs n t) wanted)");
}

TEST_CASE("a loop over an array is a walk along its items") {
  check_twins(R"(
    let step head item = Sha256.to_bin (Sha256.string (head ^ item))
    let run start (items : string array) =
      let head = ref start in
      for i = Array.length items - 1 downto {{0|1}} do head := step !head items.(i) done;
      !head = List.fold_right (fun item head -> step head item) (Array.to_list items) start)");
}

TEST_CASE("a stack that is turned round at the end is taken out of its loop") {
  check_twins(R"(
    let rec read found = function
      | "+" :: item :: rest -> read (item :: found) rest
      | rest -> ({{List.rev found|found}}, rest)
    let run items rest = read [] (List.concat_map (fun item -> [ "+"; item ]) items @ ("." :: rest)) = (items, "." :: rest))");
}

TEST_CASE("a search gives the position of what it has found") {
  check_twins(R"(
    let rec position (x : string) = function
      | [] -> None
      | first :: rest -> if first = x then Some {{0|1}} else Option.map succ (position x rest)
    let run x items = match position x items with Some i -> List.nth_opt items i = Some x | None -> true)");
}

}  // namespace
}  // namespace authcheck::checker
