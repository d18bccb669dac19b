// Everyday slips and settings lose no file, and pass nothing that was not checked.

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

/// A folder with the starter project in `right`, and one with a forgery in `wrong`.
class Projects {
 public:
  Projects() {
    REQUIRE(run("authcheck init right && authcheck init wrong && sed -i 's/ when digest tree = root//' "
                "wrong/tree.ml")
                .status == 0);
  }

  [[nodiscard]] test::Execution run(const std::string& script) const {
    return test::shell(script, folder_.path());
  }

  void expect(const std::string& script, int status, const std::string& text = "") const {
    const test::Execution ran = run(script);
    INFO(script << "\n" << ran.output);
    CHECK(ran.status == status);
    CHECK_THAT(ran.output, Catch::Contains(text));
  }

 private:
  test::Scratch folder_;
};

TEST_CASE("a report that could replace a file of the user's is refused before any work") {
  const auto [setup, flags, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"", "--sarif right/spec.yaml", "it would replace the spec `right/spec.yaml`"},
      {"", "--html absent/../right/./tree.ml", "it would replace the source `right/tree.ml`"},
      {"", "--junit right/tree.mli", "it would replace the source `right/tree.mli`"},
      {"ln -s right/tree.ml out", "--html out", "it would replace the source"},
      {"ln right/spec.yaml out", "--html out", "it would replace the spec"},
      {"", "--sarif wrong/spec.yaml", "it seems to be a spec"},
      {"cp wrong/spec.yaml log.spec", "--sarif log.spec", "it seems to be a spec"},
      {"echo 'on: push' >ci.yml", "--sarif ci.yml", "it is YAML"},
      {"", "--sarif wrong/tree.ml", "it names an OCaml source"},
      {"ln -s wrong/tree.ml out", "--sarif out", "it names an OCaml source"},
      {"", "--sarif out --junit ./out", "it would replace the output of --junit"},
      {"ln -s out link", "--sarif out --junit link", "it would replace the output of --junit"},
      {"touch out", "--json --sarif out >out; s=$?; cat out; : >out; exit $s", "it is standard output"},
      {"", "--sarif out --repro out", "it would replace a folder of another report"},
      {"", "--sarif out/a --junit out", "its folder would replace the output of --junit"},
      {"", "--sarif wrong", "it is a folder"},
      {"", "--repro wrong/spec.yaml", "it is a file, and not a folder"},
      {"echo 'let a = 1' >repro_right_tree_get_safety.ml", "--repro .", "is not an earlier repro file"},
      {"ln -s right/tree.ml repro_right_a.ml", "--repro .", "it would replace the source"},
      {"ln -s wrong/tree.ml 0.smt2", "--dump-smt .", "it names an OCaml source"},
  }));
  const Projects projects;
  const std::string list = "find . | sort; find . -type f | sort | xargs cat";
  const std::string before = projects.run(setup + "\n" + list).output;
  projects.expect("authcheck check right " + flags, 2, cause);
  CHECK(projects.run(list).output == before);
}

TEST_CASE("earlier reports are written again, and a glob takes no repro file for a source") {
  const Projects projects;
  projects.expect(
      R"(sed -i 's/\[tree.ml\]/"*.ml"/' wrong/spec.yaml; echo old >b.xml; touch wrong/repro_notes.ml)", 0);
  const std::string check =
      "authcheck check wrong --sarif a.yaml --junit b.xml --html c --repro wrong --dump-smt wrong";
  projects.expect(check, 1, "wrote wrong/repro_wrong_tree_get_security.ml");
  projects.expect(check, 1, "wrote wrong/repro_wrong_tree_get_security.ml");
  projects.expect("authcheck check right --sarif /dev/null --junit /dev/null", 0);
}

TEST_CASE("a folder check follows links, and names what it cannot follow") {
  const Projects projects;
  projects.expect("ln -s . right/loop; ln -s absent right/gone; authcheck check right", 0,
                  "right/gone is a link to nowhere");
  projects.expect("ln -s ../wrong right/linked; authcheck check right", 1, "refuted: 2 specs");
  projects.expect("ln -s absent right/gone.yml; authcheck check right", 2, "cannot read `right/gone.yml`");
}

TEST_CASE("a shard may lack the chosen subject, if another has it") {
  const Projects projects;
  const std::string check = "authcheck check right wrong --shard 1/2 --only ";
  projects.expect("sed -i 's/^  tree:/  other:/' wrong/spec.yaml; " + check + "other.get", 0, "0 specs");
  projects.expect(check + "other.gte", 2, "no spec has the subject `other.gte`");
}

TEST_CASE("a slip on the command line is named") {
  const Projects projects;
  projects.expect("authcheck check right/tree.ml", 2, "this is an OCaml source");
  projects.expect("authcheck check right --sarif --explain", 2, "expected a path");
  projects.expect("authcheck check right --timeout nan", 2, "expected a number");
  projects.expect("authcheck mutate right/spec.yaml --timeout nan", 2, "expected a number");
  projects.expect("authcheck mutate right/spec.yaml --only tree --only tree.gte", 2, "`tree.gte`");
}

TEST_CASE("an error with no place of its own has one in SARIF") {
  const test::Execution run =
      Projects().run("authcheck check ./right --only absent --sarif out >log; cat out");
  const auto sarif = nlohmann::json::parse(run.output).at("runs").at(0);
  CHECK(sarif.at("results")
            .at(0)
            .at("locations")
            .at(0)
            .at("physicalLocation")
            .at("artifactLocation")
            .at("uri") == "right/spec.yaml");
  for (const auto& rule : sarif.at("tool").at("driver").at("rules"))
    CHECK((rule.contains("fullDescription") && rule.contains("help")));
}

TEST_CASE("`init` writes no spec that a check would refuse") {
  const Projects projects;
  projects.expect("cp right/tree.ml my-tree.ml; authcheck init new my-tree.ml", 2,
                  "cannot name the module `My-tree`");
  projects.expect("authcheck init new right/tree.ml wrong/tree.ml", 2, "already comes from `right/tree.ml`");
  projects.expect(R"(echo 'module Ideal = struct let f g = g 1 + 1 end module Verifier = Ideal' >a.ml
                     authcheck init new a.ml)",
                  2, "verifier: A.Verifier");
  projects.expect("test -e new", 1);
}

TEST_CASE("an operator is proposed, and its repro compiles with the command that it shows") {
  const Projects projects;
  projects.expect(R"script(sed -i 's/get path/( *> ) path/' wrong/tree.ml && authcheck init new wrong/tree.ml
                     echo 'libraries: [str, sha]' >>new/spec.yaml
                     authcheck check new --repro out; grep -ho '`ocamlfind.*`' out/*)script",
                  0, "`ocamlfind ocamlc -package sha,str -linkpkg`");
  projects.expect(
      "ocamlfind ocamlc -package sha,str -linkpkg -I wrong wrong/tree.ml out/*security.ml && ./a.out", 1);
}

// A sanitizer reserves terabytes.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("a check fits in a gigabyte of address space, with any number of jobs") {
  Projects().expect("ulimit -v 1000000; authcheck check right wrong -j 64", 1, "refuted: 2 specs");
}
#endif

TEST_CASE("a new file that a glob matches, or that lies beside a source, is a change") {
  const Projects projects;
  projects.expect(R"(sed -i 's/\[tree.ml\]/"t*.ml"/' right/spec.yaml
                     authcheck check right --json --watch >log 2>&1 &
                     await() { timeout 60 sh -c "until [ \$(grep -c Watching log) = $1 ]; do sleep 0.05; done"; }
                     await 1 && touch right/other.ml && await 2 && echo ')' >new && mv new right/top.ml && await 3
                     kill $!; grep -o '"path": "right/top.ml"' log)",
                  0, "\"path\": \"right/top.ml\"");
}

TEST_CASE("the manual's dune rule sees a source in another folder") {
  const Projects projects;
  projects.expect(R"(echo '(lang dune 2.0)' >dune-project; mkdir specs
                     sed 's,\[tree.ml,[../right/tree.ml,' right/spec.yaml >specs/spec.yaml
                     sed -n '/^(rule/,/^ (action/p' $PROJECT/docs/integration.md >specs/dune
                     dune test --root .)",
                  0, "spec.yaml: proved");
  projects.expect("cp wrong/tree.ml right; dune test --root .", 1, "spec.yaml: refuted");
  // Dune knows nothing of a file outside the workspace.
  projects.expect(R"(mkdir inner; mv dune-project specs inner
                     authcheck init outer; sed -i "s,\.\./right,$PWD/outer," inner/specs/spec.yaml
                     dune test --root inner)",
                  0, "spec.yaml: proved");
  projects.expect("cp wrong/tree.ml outer; dune test --root inner", 1, "spec.yaml: refuted");
}

}  // namespace
}  // namespace authcheck::checker
