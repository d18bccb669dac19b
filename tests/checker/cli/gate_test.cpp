// `--baseline`, as a team uses it.

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

/// A project with a baseline `b`, a copy of it in `kept`, and the command `gate`.
test::Execution gated(const std::string& script, const std::string& before = "true") {
  const test::Scratch folder;
  return test::shell("cp $PROJECT/tests/checker/cli/gated/* . && " + before + R"( || exit
      gate() { authcheck check . --baseline b "$@"; }
      gate --update-baseline >log && cp b kept || { cat log; exit 9; }
      )" + script,
                     folder.path());
}

TEST_CASE("each weakening exits 1, and names what was lost") {
  const auto [edit, loss] = GENERATE(table<std::string, std::string>({
      {"sed -i 's/ when hash item = root//' box.ml; echo '    requires: {get: fun _ -> false}' >>spec.yaml",
       "of box.get: the arguments of get meet fun _ -> false"},
      {"sed -i /size/d spec.yaml", "gone: correctness of box.size, safety of box.size, security of box.size"},
      {"sed -i /prover:/d spec.yaml", "gone: correctness of box.get"},
      {"sed -i 's/^module Verifier = struct/& let peek = List.hd/' box.ml",
       "no spec covers the new function Box.Verifier.peek\n  --> box.ml:"},
      {"sed -i 's/n + 1/n + 2/' box.ml", "the meaning may have changed: ideal of box.size"},
      {"mv spec.yaml other.yaml", "spec.yaml: this spec is gone"},
  }));
  expect(gated(edit + "; gate"), 1, loss);
}

TEST_CASE("a loss is in every format, and an update accepts it") {
  expect(gated(R"(sed -i /prover:/d spec.yaml
      gate --json --sarif s --junit j --html h --markdown m >json
      grep -l 'correctness of box.get' json s j h m | xargs
      gate --update-baseline >log && gate >log && diff kept b | grep -c '^<.*correctness: proved')"),
         0, "json s j h m\n2\n");
}

TEST_CASE("comments, layout, unrelated code and the working directory leave the baseline as it is") {
  expect(gated(R"(sed -i -e '1i (* New. *)\nlet unrelated x = x' -e 's/ = /  =\n /' box.ml
      sed -i -e '1i # New.' -e 's/fun n -> n>0/fun n  ->  (* why *) n > 0/' spec.yaml
      gate && mkdir sub && cd sub && authcheck check $PWD/.. --baseline ../b --update-baseline && cmp ../b ../kept)",
               "echo 'let () = print_newline ()' >>box.ml && echo '    requires: {size: fun n -> n>0}' "
               ">>spec.yaml"),
         0, "nothing is weaker than b says");
}

TEST_CASE("JUnit skips an unknown that the baseline lists, and fails on any other") {
  const std::string endless = "sed -i 's/^module Verifier = struct/& let rec next n = next n/' box.ml";
  const std::string count = "; gate --junit j >log; echo $(grep -c '<skipped' j) $(grep -c '<failure' j)";
  expect(gated("true" + count, endless), 0, "3 0\n");
  expect(gated(endless + count), 0, "0 4\n");
}

TEST_CASE("a listed unknown exits 0, a fault in it exits 1, and to prove it loses nothing") {
  const std::string endless = "sed -i 's/^module Verifier = struct/& let rec next n = next n/' box.ml";
  expect(gated(R"(gate >log; echo $? $(tail -1 log | cut -d: -f1)
      sed -i 's/let rec next n = next n/let next n = n/' box.ml
      gate >log; echo $?; gate --update-baseline >log; echo $?; cmp b kept
      sed -i 's/let next n = n$//' box.ml; gate | grep -c '^stronger.*now proved'; gate >log)",
               endless),
         0, "0 unknown\n1\n1\n1\n");
}

TEST_CASE("a baseline that is damaged, later or missing exits 2, and is not overwritten") {
  const auto [edit, cause] = GENERATE(table<std::string, std::string>({
      {"sed -i '$d' b", "it is cut short"},
      {"sed -i 's/format 1/format 2/' b", "needs a newer authcheck\n  --> b:2"},
      {"cp box.ml b", "it does not start with `format 1`"},
  }));
  expect(gated(edit + "; cp b kept; gate --update-baseline; echo $?; cmp b kept && gate"), 2, cause);
}

TEST_CASE("a baseline is not lost to a slip, and shards share it") {
  expect(gated(R"(status() { "$@" >log 2>&1; echo -n "$? "; }
      status gate --sarif ./b; status gate --update-baseline --only box; status gate --update-baseline --shard 1/1
      status authcheck check . --baseline absent; status authcheck check . --baseline ''; status cmp b kept
      status gate --shard 1/2; status gate --shard 2/2; status gate --only box.get
      ln -s b link; status authcheck check . --baseline link --update-baseline; status test -L link
      grep -c uncovered b)",
               "sed /size/d spec.yaml >part.yaml"),
         1, "2 2 2 2 2 0 0 0 0 0 0 0\n");
}

}  // namespace
}  // namespace authcheck::checker
