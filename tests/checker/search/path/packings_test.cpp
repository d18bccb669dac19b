// An integer that is written as eight bytes.

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

TEST_CASE("eight bytes determine the integer that they were written from") {
  test::check_twins(R"(
    let row numbers =
      let text = Buffer.create 8 in
      List.iter (fun n -> Buffer.add_int64_be text (Int64.of_int n)) numbers;
      Buffer.contents text
    let run a b c a' b' c' = row [ a; b; c ] <> row [ a'; b'; {{c'|c}} ] || (a = a' && b = b' && c = c'))");
}

}  // namespace
}  // namespace authcheck::checker
