#include "checker/link.h"

#include <catch2/catch.hpp>

#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

SourcePtr text(const std::string& ocaml) { return test::source("spec.yaml", ocaml); }

TEST_CASE("a client's theorem is no stronger than the operations that it calls") {
  obligations::SpecText spec{
      .sources = {{test::source("a.ml", R"(
        let size n = n and unused n = n and small n = n < 9
        module Make (K : sig type 'a m val return : 'a -> 'a m end) (C : sig val size : int -> int end) = struct
          let measure n = K.return (C.size n)
        end)")}},
      .components = {
          {"c", text("val size : int -> int val unused : int -> int"), {text("A"), text("A"), text("A")}}}};
  obligations::ComponentText& component = spec.components[0];
  const auto link = [&] {
    Finding finding;
    link_client(spec, obligations::resolve(spec), {"client", text("A.Make"), {"c"}}, finding);
    return finding;
  };

  SECTION("with no condition on them") {
    component.preconditions = {{text("unused"), text("A.small")}};
    CHECK(link().verdict == Verdict::Proved);
    CHECK(link().theorem ==
          "security and correctness hold for client (measure), on the built-in backend, with c");
  }
  SECTION("with a precondition") {
    component.preconditions = {{text("size"), text("A.small")}};
    CHECK(link().verdict == Verdict::Unknown);
    CHECK(link().diagnostics.at(0).location.line == 4);
  }
  SECTION("with a proof only for some arguments") {
    component.provable_when = {{text("size"), text("A.small")}};
    CHECK_THAT(link().theorem, Contains("security holds"));
  }
  SECTION("with no prover") {
    component.modules.prover = nullptr;
    CHECK_THAT(link().warnings.at(0), Contains("security alone"));
  }
}

}  // namespace
}  // namespace authcheck::checker
