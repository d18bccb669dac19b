// Backends that only their state makes wrong, and invariants that try to hide that.

#include <catch2/catch.hpp>

#include "tests/checker/search/backend/fixture.h"

namespace authcheck::checker {
namespace {

std::string obstacle_to(const std::string& backend, const std::string& invariant = "") {
  obligations::SpecText spec = test::spec_for(backend);
  if (!invariant.empty()) spec.invariant.verifier = test::text(invariant);
  return test::certify(spec);
}

TEST_CASE("a wrong cache is not certified, whatever its names") {
  CHECK_THAT(obstacle_to("Renamed.Falls_behind"), Catch::Contains("in step"));
}

TEST_CASE("an invariant is a test, and cannot change the program") {
  CHECK_THAT(obstacle_to("Wrong.Lax_at_first", "Wrong.Lax_at_first.lax := false; fun _ -> true"),
             Catch::Contains("unauth: "));
  CHECK_THROWS_WITH(obstacle_to("Wrong.Lax_at_first", "Wrong.Lax_at_first.(lax := false; fun _ -> !lax)"),
                    Catch::Contains("changes a cell of the program, and uses it"));
  CHECK_THROWS_WITH(obstacle_to("Plain", "Plain.hash"), Catch::Contains("returns a bool"));
}

}  // namespace
}  // namespace authcheck::checker
