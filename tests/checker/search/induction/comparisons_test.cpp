// A loop over the bytes of two strings is their equality, in the usual ways of writing it.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

void check_equality(const std::string& loop) {
  test::check_twins("let same a b = String.length a = String.length b && (" + loop +
                    ")\nlet run a b = same a b = String.equal a b");
}

TEST_CASE("differences are gathered in the bits of an integer") {
  check_equality(R"(
    let seen = ref 0 in
    for i = 0 to String.length a - 1 do
      seen := !seen {{lor|lxor}} (Char.code a.[i] lxor Char.code b.[i])
    done;
    !seen = 0)");
}

TEST_CASE("bytes are compared from the last to the first") {
  check_equality(R"(
    let rec below i fine = if i {{<|<=}} 0 then fine else below (i - 1) (a.[i] = b.[i] && fine) in
    below (String.length a - 1) true)");
}

TEST_CASE("a comparison stops at the first difference") {
  check_equality(R"(
    let rec from i = i >= String.length a || (a.[i] {{=|<=}} b.[i] && from (i + 1)) in
    from 0)");
}

TEST_CASE("mutable bytes are compared") {
  check_equality(R"(
    let x = Bytes.of_string a and y = Bytes.of_string b and seen = ref 0 in
    for i = {{0|1}} to Bytes.length x - 1 do
      seen := (Bytes.get_uint8 x i lxor Bytes.get_uint8 y i) lor !seen
    done;
    !seen = 0)");
}

}  // namespace
}  // namespace authcheck::checker
