// An operation that is proved against the plain monad, for a backend that is not the plain one.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/certificate/certificate.h"
#include "checker/driver/backend_proof.h"
#include "checker/driver/proofs.h"
#include "model/base/stack.h"
#include "tests/checker/search/backend/fixture.h"

namespace authcheck::checker {
namespace {

struct OnBackend {
  std::string roles;       ///< The members that have one.
  std::string proved;      ///< The properties of the operation.
  bool is_sealed = false;  ///< Whether any proof is against the plain monad.
};

/// Each is a module of `members.ml`.
OnBackend prove_oldest(const std::string& backend, std::string prover = {}, std::string verifier = {}) {
  using obligations::Property;
  if (prover.empty()) prover = fmt::format("Sends (Members.{}.Prover)", backend);
  if (verifier.empty()) verifier = fmt::format("Takes (Members.{}.Verifier)", backend);
  obligations::SpecText spec = test::spec_for("Members." + backend);
  spec.components.push_back({.name = "chain",
                             .interface = test::text("type chain = [ `left of string | `right of string * "
                                                     "chain auth ] val oldest : chain auth -> string m"),
                             .modules = {test::text("Members." + prover), test::text("Members." + verifier),
                                         test::text("Members.Reference")}});
  OnBackend result;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    const CertifiedBackend certified(resolved, {});
    REQUIRE(certified.guess() != nullptr);
    for (const obligations::Role& role : certified.roles()) result.roles += role.path + " ";
    const SolverOptions options{.certificate = std::make_shared<Certificate>(false)};
    Proofs proofs(resolved, options);
    const obligations::Component& component = resolved.components[0];
    int pauses = 0;
    for (const Property property : {Property::Security, Property::Correctness}) {
      if (proofs
              .of_operation(component, component.operations[0], {property, {}, [&] { return ++pauses > 2; }})
              .proved)
        result.proved += fmt::format("{} ", name(property));
    }
    result.is_sealed = options.certificate->find("chain.oldest-security").has_value();
  });
  return result;
}

TEST_CASE("an operation that only sends and takes items is proved on the plain monad") {
  const std::string backend = GENERATE("Cached", "On_the_heap", "Wrapped");
  CAPTURE(backend);
  const OnBackend result = prove_oldest(backend);
  CHECK(result.roles == "put get no ");
  CHECK(result.proved == "security correctness ");
  CHECK(result.is_sealed);
}

TEST_CASE("an operation that is wrong on the plain monad is wrong on each") {
  CHECK(prove_oldest("Cached", {}, "Trusts (Members.Cached.Verifier)").proved == "correctness ");
}

TEST_CASE("a member that does not act as the plain monad's stands for none of them") {
  const auto [backend, roles] = GENERATE(table<std::string, std::string>({
      {"Puts_twice", "get no "},
      {"Puts_first", "get no "},
      {"Put_marks_as_sent", "get no "},
      {"Get_stays", "put no "},
      {"Get_invents", "put no "},
      {"Get_files_rubbish", "put no "},
      {"No_raises", "put get "},
  }));
  CAPTURE(backend);
  const OnBackend result = prove_oldest(backend);
  CHECK(result.roles == roles);
  CHECK_THAT(result.proved, !Catch::Contains("correctness"));
  CHECK_FALSE(result.is_sealed);
}

TEST_CASE("an operation that goes around the members is not proved on the plain monad") {
  const auto [backend, prover, verifier] = GENERATE(table<std::string, std::string, std::string>({
      {"On_the_heap", "Around.Runs_a_step", ""},
      {"On_the_heap", "Around.Runs_twice", ""},
      {"On_the_heap", "Around.Writes_the_cell", ""},
      {"On_the_heap", "", "Around.Reads_the_cell"},
      {"On_the_heap", "", "Around.Catches"},
      {"Wrapped", "Around.Builds_rubbish", ""},
  }));
  CAPTURE(prover, verifier);
  const OnBackend result = prove_oldest(backend, prover, verifier);
  CHECK_FALSE(result.is_sealed);
  CHECK_THAT(result.proved, !Catch::Contains(prover.empty() ? "security" : "correctness"));
}

TEST_CASE("a result is no cell of the run, which a later step may change") {
  const auto is_secure = [](const std::string& result) {
    obligations::SpecText spec = test::spec_for("Members.Counting");
    spec.components.push_back(
        {.name = "c",
         .interface = test::text("val set : int -> (string list * int) m"),
         .modules = {nullptr,
                     test::text("struct open Members.Counting.Verifier let set n state = state.count <- n; "
                                "state.unread <- []; Some (" +
                                result + ") end"),
                     test::text("struct let set n () = ([], n) end")}});
    bool proved = false;
    with_large_stack([&] {
      const obligations::Resolved resolved = obligations::resolve(spec);
      const obligations::Component& component = resolved.components[0];
      proved = Proofs(resolved, {})
                   .of_operation(component, component.operations[0], {obligations::Property::Security})
                   .proved;
    });
    return proved;
  };
  CHECK(is_secure("state.unread, state.count"));
  CHECK_FALSE(is_secure("Obj.magic state"));
}

}  // namespace
}  // namespace authcheck::checker
