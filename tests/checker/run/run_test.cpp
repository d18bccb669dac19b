#include "checker/run/run.h"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

constexpr const char* kTree =
    R"(let open Merkle.Make (K) in let t = branch (branch (leaf "a") (leaf "b")) (branch (leaf "c") (leaf "d")) in )";

obligations::SpecText linked() { return load_spec("tests/checker/linked.yaml"); }

Performance run(const std::string& expression, const obligations::SpecText& spec = linked()) {
  Performance performance;
  with_large_stack([&] { performance = perform(spec, expression); });
  return performance;
}

TEST_CASE("generic retrieve sends four digests and the leaf") {
  CHECK(to_text(run(std::string(kTree) + "retrieve [`R; `L] t")) == R"(proof     3 items, 145 bytes, 4 digests
     71 bytes  "rp33:s" ^ h1 ^ "s" ^ h2
     71 bytes  "rp33:s" ^ h3 ^ "s" ^ h4
      3 bytes  "lsc"
prover    returns Some "c"
verifier  returns Some "c"
ideal     returns Some "c"
)");
}

TEST_CASE("retrieve' sends two digests and the leaf") {
  const Performance performance = run(std::string(kTree) + "Fast_retrieve.retrieve [`R; `L] t");
  CHECK(performance.accepted());
  CHECK_THAT(to_text(performance),
             Contains("1 item, 81 bytes, 2 digests") && Contains("verifier  returns Some \"c\""));
}

TEST_CASE("two proofs are compared, and so are their results") {
  const Performance generic = run(std::string(kTree) + "retrieve [`R; `L] t");
  const Performance fast = run(std::string(kTree) + "Fast_retrieve.retrieve [`R; `L] t");
  CHECK_THAT(to_text({generic, fast}), Catch::EndsWith("\nthe second proof is 64 bytes smaller, by 44%\n"));
  CHECK_THAT(to_text({run("return 1"), fast}), Catch::EndsWith("81 bytes larger; but the results differ\n"));
  const auto json = nlohmann::json::parse(to_json({generic, fast}));
  CHECK(json["comparison"] == nlohmann::json{{"saved_bytes", 64}, {"same_result", true}});
  CHECK(json["runs"][0]["size"] == nlohmann::json{{"items", 3}, {"bytes", 145}, {"digests", 4}});
  CHECK(json["runs"][0]["proof"][2] == "6c7363");
}

TEST_CASE("a long proof is summed up") {
  const std::string text = to_text(run(std::string(kTree) + R"(
    let rec times n = if n = 0 then return (List.init 999 succ) else let* _ = retrieve [`R; `L] t in times (n - 1) in
    times 100)"));
  CHECK_THAT(text, Contains("300 items, 14500 bytes, 400 digests") &&
                       Contains("...  288 items, 13920 bytes, 384 digests"));
  CHECK(text.size() < 1500);
}

TEST_CASE("the built-in backend sends the bytes of the plain one") {
  const std::string expression = std::string(kTree) + R"(let* _ = update [`L; `R] "" t in
    let evi = Authenticatable.(pair int (sum string int)) in unauth evi (auth evi (min_int, `right 0)))";
  obligations::SpecText builtin = linked();
  builtin.backend.reset();
  CHECK(run(expression, builtin).accepted());
  CHECK(run(expression, builtin).proof == run(expression).proof);
}

TEST_CASE("results are shown at their types") {
  const std::string value = "(true, None, [()], Ok (-1), `A 'x', { contents = `B }, <fun>)";
  CHECK_THAT(to_text(run("return (true, None, [()], Ok (-1), `A 'x', ref `B, succ)")),
             Contains("ideal     returns " + value));
}

TEST_CASE("a rejection and an exception are answers") {
  obligations::SpecText mismatched = linked();
  mismatched.backend->verifier =
      test::source("spec.yaml", "struct include Plain.Verifier let run c _ = run c [] end");
  const Performance rejected = run(std::string(kTree) + "retrieve [] t", mismatched);
  CHECK_FALSE(rejected.accepted());
  CHECK_THAT(to_text(rejected), Contains("verifier  rejects"));
  CHECK(to_text(run("raise Exit")) == "prover    raises Exit\nideal     raises Exit\n");
}

TEST_CASE("a bad expression is bad input") {
  CHECK_THROWS_WITH(run(""), Contains("syntax error"));
  CHECK_THROWS_WITH(run("return 1) let x = (2"), Contains("syntax error"));
  CHECK_THROWS_WITH(run("retrun 1"), Contains("unbound value retrun"));
  CHECK_THROWS_WITH(run("3"), Contains("has type int"));
  CHECK_THROWS_WITH(run("return (Random.int 3)"), Contains("randomness"));
  CHECK_THROWS_WITH(run("return (String.make (1 lsl 40) 'a')"), Contains("too much memory"));
}

}  // namespace
}  // namespace authcheck::checker
