// The laws of appends, accumulators and cuts, each on a claim that needs it and on a wrong twin.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

using test::check_twins;

TEST_CASE("a fold passes over an append") {
  check_twins(R"(
    let chain = List.fold_left (fun head item -> Sha256.to_bin (Sha256.string (head ^ item)))
    let run start a b = chain start (a @ b) = {{chain (chain start a) b|chain (chain start b) a}})");
}

TEST_CASE("a map, and a concatenation, pass over an append") {
  check_twins(R"(
    let text items = String.concat "" (List.map (fun item -> item ^ ",") items)
    let run a b = text (a @ b) = {{text a ^ text b|text b ^ text a}})");
}

TEST_CASE("a search passes over an append, unless it has found its item") {
  check_twins(R"(
    let run key (a : (int * int) list) b =
      List.assoc_opt key (a @ b) = match List.assoc_opt key {{a|b}} with None -> List.assoc_opt key b | found -> found)");
}

TEST_CASE("what is taken and what is dropped make the list") {
  check_twins(R"(
    let rec first n = function item :: rest when n > 0 -> item :: first (n - 1) rest | _ -> []
    let rec after n = function _ :: rest when n > 0 -> after (n - 1) rest | rest -> rest
    let run n (items : int list) = first n items @ after {{n|(n / 2)}} items = items)");
}

TEST_CASE("an array holds what was set") {
  check_twins(R"(
    let run (items : int array) i x =
      i < 1 || i >= Array.length items || (let own = Array.copy items in own.(i) <- x; own.({{i|i - 1}}) = x))");
}

TEST_CASE("an accumulator is taken out of a call") {
  check_twins(R"(
    type tree = Leaf of int | Node of tree * tree
    let rec onto later = function Leaf n -> n :: later | Node (l, r) -> onto (onto later r) l
    let run t later = onto later t = {{onto [] t @ later|later @ onto [] t}})");
}

TEST_CASE("a sum is the same from either end, though it wraps") {
  check_twins(R"(
    let rec total = function [] -> 0 | n :: rest -> n {{+|-}} total rest
    let run items = List.fold_left ( + ) 0 items = total items)");
}

TEST_CASE("a call on a part is real only if its own hashes are") {
  check_twins(R"(
    let sha text = Sha256.to_bin (Sha256.string text)
    let chain = List.fold_left (fun head item -> sha (head ^ item)) (sha "")
    let verify root item (before, later) =
      String.length before {{=|>=}} 32 && List.fold_left (fun head item -> sha (head ^ item)) (sha (before ^ item)) later = root)",
              "proofs: {p: {commit: M.chain, claim: 'fun items item -> item = \"\" || List.mem item items', "
              "verify: M.verify}}",
              obligations::Property::Security);
}

}  // namespace
}  // namespace authcheck::checker
