// What a reviewer is pointed at: in the report, and in the summary of the GitHub Action.

#include <yaml-cpp/yaml.h>

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

test::Execution check_chain(const std::string& prover, const std::string& read) {
  const test::Scratch folder;
  folder.write(
      "spec.yaml",
      "format: 1\nsources: chain.ml\ncomponents:\n  c:\n    interface: 'val get : string auth -> string m'\n"
      "    digests: {string: Chain.hash}\n    ideal: Chain.Ideal\n    prover: " +
          prover + "\n    verifier: struct open Chain let get = verifier (" + read + ") end");
  return test::shell("cp $PROJECT/tests/checker/cli/review/chain.ml . && authcheck check .", folder.path());
}

TEST_CASE("a warning names the call at which a proof decides how deep the stack grows") {
  const auto [read, place] = GENERATE(table<std::string, std::string>({
      {"nesting (-1)", "chain.ml:17:"},
      {"fun proof -> looping (List.map Fun.id proof)", "./spec.yaml:9:"},
      {"looping", ""},
      {"nesting 256", ""},
      {"fun proof -> ignore (List.filter (fun _ -> true) proof); looping proof", ""},
  }));
  const std::string report = check_chain("Chain.Prover", read).output;
  INFO(report);
  CHECK_THAT(report, Catch::Contains("c.get   "));
  CHECK((report.find("nests 3000 calls at " + place) != std::string::npos) == !place.empty());
}

TEST_CASE("a length that does not fit its field is blamed there, in a short report") {
  const test::Scratch folder;
  const auto check_with = [&](const std::string& size) {
    folder.write(
        "wire.ml",
        "let field n =\n  let b = Bytes.create 2 in\n  Bytes.set_uint16_be b 0 n;\n  Bytes.to_string b\n"
        "let hash text = Sha256.to_bin (Sha256.string text)\n"
        "let send (item, _) () = ([ field (" +
            size + ") ^ item ], item)\n" + R"(
      let read root = function
        | text :: rest when String.length text >= 2 && String.get_uint16_be text 0 = String.length text - 2 ->
            let item = String.sub text 2 (String.length text - 2) in
            if hash item = root then Some (rest, item) else None
        | _ -> None)");
    folder.write(
        "spec.yaml",
        "{format: 1, sources: wire.ml, components: {c: {interface: 'val get : string auth -> string m', "
        "digests: {string: Wire.hash}, ideal: struct let get x () = x end, "
        "prover: struct let get = Wire.send end, verifier: struct let get = Wire.read end}}}");
    return test::shell("authcheck check .", folder.path());
  };
  const test::Execution narrow = check_with("String.length item");
  expect(narrow, 1, "--> wire.ml:3:3");
  expect(narrow, 1, "String.make 6553");
  CHECK(narrow.output.size() < 4000);
  const test::Execution other = check_with("let n = String.length item in if n > 300 then n - 1 else n");
  expect(other, 1, "--> wire.ml:9:");
}

TEST_CASE("the action hands on its flags, and sums up a job that fails") {
  const YAML::Node steps = YAML::LoadFile("action.yml")["runs"]["steps"];
  const test::Scratch folder;
  folder.write("step", steps[steps.size() - 1]["run"].as<std::string>());
  expect(
      test::shell(R"(mkdir 'my specs' authcheck-program && ln -s $(which authcheck) authcheck-program
      cp $PROJECT/tests/checker/cli/gated/* 'my specs'
      export SPECS='my specs' BASELINE='my baseline' SARIF=s RUNNER_TEMP=$PWD GITHUB_STEP_SUMMARY=summary
      FLAGS=--update-baseline bash -e step >log && sed -i /prover:/d 'my specs/spec.yaml' || exit
      FLAGS=$'--shard 1/1\n--junit j\n' bash -e step >log
      echo $? $(ls s j); cat summary)",
                  folder.path()),
      0,
      "1 j s\n## authcheck: proved\n\n1 spec, 4 obligations: 4 proved\n\n"
      "**Baseline:** the run is weaker than my baseline says, in 1 way\n\n- **weaker:** my specs/spec.yaml");
}

}  // namespace
}  // namespace authcheck::checker
