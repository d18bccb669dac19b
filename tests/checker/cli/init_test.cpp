// `init` in a dune project. The tutorial tries the projects that it writes.

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

using test::expect;
using test::shell;

TEST_CASE("init proposes again the spec of the project that it wrote") {
  const test::Scratch folder;
  const auto run = [&](const std::string& script) { return shell(script, folder.path()); };
  expect(run("authcheck init --dune . && authcheck init"), 2, "spec.yaml` exists already");
  expect(run("rm spec.yaml && authcheck init && authcheck check . && cat spec.yaml"), 0,
         "sources: [lib/*.ml]\nlibraries: [authentikit]\nbackend:\n  prover: Backend.Prover");
  expect(run("authcheck init specs/new lib && authcheck check specs"), 0, "hold for store_make");
  expect(run("mkdir empty && authcheck init other empty"), 2,
         "dune builds no library or program under `empty`");
  expect(run("rm -r spec.yaml *.json; authcheck init --dune ."), 2, "authcheck.baseline` exists already");
  expect(run("authcheck init --dune other lib"), 2, "excludes");
}

TEST_CASE("init writes a skeleton for a project, and only prints it for files") {
  const test::Scratch folder;
  folder.write("dune", "(executable (name main))");
  folder.write("main.ml", "let () = ()");
  expect(shell("authcheck init new main.ml; test ! -e new", folder.path()), 0, "# proofs:");
  expect(shell("authcheck init", folder.path()), 0, "missing: a Boolean function");
  expect(shell("authcheck check .", folder.path()), 2, "the spec has nothing to check");
}

}  // namespace
}  // namespace authcheck::checker
