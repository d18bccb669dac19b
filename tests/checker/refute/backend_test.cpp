// The search on the backends of `backends.ml`, and its repro files under real OCaml.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/refute/refute.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "obligations/resolve/resolve.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using obligations::Property;

std::vector<SourcePtr> backend_sources() {
  return {test::source("plain.ml", prelude::plain_backend()->text),
          test::read_source("tests/checker/refute/backends.ml")};
}

Search search_spec(const obligations::SpecText& spec, const std::set<Property>& properties, Effort effort) {
  Search found;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    found = refute(resolved.program, resolved.backend, TargetBackend{}, properties, effort);
  });
  return found;
}

Search search_backend(const std::string& backend, const std::set<Property>& properties, Effort effort) {
  obligations::SpecText spec;
  for (const SourcePtr& file : backend_sources()) spec.sources.push_back({.implementation = file});
  const auto side = [&](const char* name) {
    return test::source("spec.yaml", fmt::format("Backends.{}.{}", backend, name));
  };
  spec.backend = {side("Prover"), side("Verifier"), side("Ideal")};
  return search_spec(spec, properties, effort);
}

int status_after(const std::string& repro, const std::string& mending) {
  std::vector<SourcePtr> files = backend_sources();
  files.back() = test::source("backends.ml", "include struct " + files.back()->text + " end\n" + mending);
  files.push_back(test::source("repro.ml", repro));
  return test::run_with_ocamlc(files).status;
}

TEST_CASE("each faulty backend is refuted, by a repro that fails until it is mended") {
  const auto [backend, property] = GENERATE(table<std::string, Property>({
      {"First_four_bytes", Property::Security},      {"Last_two_bytes", Property::Security},
      {"Ordered_digests", Property::Security},       {"Physical_digests", Property::Correctness},
      {"Folded_digests", Property::Security},        {"Short_keys", Property::Security},
      {"Unequal_capacities", Property::Correctness}, {"Large_capacities", Property::Correctness},
      {"Marks_the_auth", Property::Correctness},     {"Memoises_unauth", Property::Correctness},
      {"Stays_failed", Property::Correctness},       {"Eager_prover", Property::Correctness},
      {"Swapped_items", Property::Correctness},      {"Retries", Property::Security},
      {"Ideal_runs_twice", Property::Security},      {"Takes_the_head", Property::Safety},
      {"Limits_the_proof", Property::Correctness},   {"Separator", Property::Correctness},
      {"Narrow_integers", Property::Security},       {"Trimmed_strings", Property::Security},
      {"Shared_buffer", Property::Correctness},      {"One_length", Property::Correctness},
      {"Wrapping_length", Property::Security},       {"Negative_length", Property::Safety},
      {"Untyped_cache", Property::Safety},
  }));
  CAPTURE(backend);
  const Search found = search_backend(backend, {property}, Effort::Deep);
  REQUIRE(found.counterexamples.size() == 1);
  const Counterexample& counterexample = found.counterexamples[0];
  CAPTURE(counterexample.run.call);
  CHECK(counterexample.property == property);
  CHECK(status_after(counterexample.repro, "") == 1);
  CHECK(status_after(counterexample.repro, fmt::format("module {} = Plain", backend)) == 0);
}

TEST_CASE("a prover whose marks in children outlive an opening is refuted") {
  std::string text = test::read_source("specs/suspended/suspended.ml")->text;
  const std::string copy = "(f.unshared b)";
  text.replace(text.find(copy), copy.size(), "b");
  obligations::SpecText spec;
  for (const std::string name : {"kit.ml", "wire.ml", "ideal.ml"})
    spec.sources.push_back({test::read_source("authentikit/" + name)});
  spec.sources.push_back({test::source("late.ml", text)});
  const auto side = [](const char* name) { return test::source("spec.yaml", name); };
  spec.backend = {side("Late.Prover"), side("Late.Verifier"), side("Ideal")};
  CHECK(search_spec(spec, {Property::Correctness}, Effort::Deep).counterexamples.size() == 1);
}

TEST_CASE("no right backend is refuted") {
  const std::string backend = GENERATE("Whole_digest", "Same_format", "Bounded_cache", "Catches_everything");
  CAPTURE(backend);
  const Search found =
      search_backend(backend, {Property::Safety, Property::Security, Property::Correctness}, Effort::Quick);
  CHECK(found.counterexamples.empty());
  CHECK_THAT(found.extent, Catch::Contains("trials"));
}

TEST_CASE("a deep search does not refute a right backend") {
  CHECK(search_backend("Bounded_cache", {Property::Safety, Property::Security, Property::Correctness},
                       Effort::Deep)
            .counterexamples.empty());
}

TEST_CASE("a counterexample is the smallest client, with its proof and its past") {
  const Counterexample swapped =
      search_backend("Swapped_items", {Property::Correctness}, Effort::Quick).counterexamples.at(0);
  CHECK(swapped.run.call == "let* x1 = through E.int 0 in let* x2 = through E.int 1 in return (x1, x2)");
  CHECK(swapped.run.proof.value().at(0).bytes == "i1");
  CHECK(swapped.earlier_runs.empty());
  CHECK(search_backend("Stays_failed", {Property::Correctness}, Effort::Quick)
            .counterexamples.at(0)
            .earlier_runs.size() == 1);
}

TEST_CASE("a backend that reaches unsupported OCaml is bad input") {
  CHECK_THROWS_WITH(search_backend("Prints", {Property::Safety}, Effort::Quick), Catch::Contains("output"));
}

}  // namespace
}  // namespace authcheck::checker
