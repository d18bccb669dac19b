// `--certificates` and `replay`.

#include "tests/checker/cli/shell.h"

namespace authcheck::test {
namespace {

TEST_CASE("replay proves what check has certified, and nothing else") {
  const Scratch folder;
  folder.write("demo/bits.ml", "let same a b = a lxor b = 0\n");
  folder.write("demo/spec.yaml", R"(format: 1
sources: [bits.ml]
properties:
  same: fun a b -> Bits.same a b = (a = b)
components:
  bits: {interface: "val same : int -> int -> bool", prover: Bits, verifier: Bits, ideal: Bits}
)");
  const auto run = [&](const std::string& script) { return shell(script, folder.path()); };
  const std::string replay = "authcheck replay demo --certificates ";
  expect(run("authcheck check demo && authcheck check demo --certificates out && ls out"), 0,
         "demo%2fspec.yaml.certificate");
  expect(run(replay + "out --json"), 0, R"("verdict": "proved")");
  expect(run(replay + "out --dump-smt queries && cat queries/*.smt2"), 0, "(set-info :status unsat)");
  expect(run(replay + "none"), 3, "there is no certificate");
  expect(run("cp -r out old && sed -i '1s/1/0/' old/* && " + replay + "old"), 3, "another release");
  expect(run("cp -r out cut && truncate -s -3 cut/* && " + replay + "cut"), 3, "is damaged");
  expect(run("authcheck replay demo"), 2, "--certificates is required");
  expect(run("authcheck check demo --certificates demo/bits.ml"), 2, "not a folder");
  expect(run(replay + "out --sarif out/*"), 2, "it would replace the certificate");
  expect(run("authcheck check demo --only same --certificates out && " + replay + "out"), 0, "bits.same");
  expect(run("sed -i s/lxor/lor/ demo/bits.ml && " + replay + "out"), 3, "in the certificate");
}

TEST_CASE("a backend is replayed, and its proofs do not fit a wrong twin") {
  const Scratch folder;
  const auto run = [&](const std::string& script) { return shell(script, folder.path()); };
  const std::string replay = "authcheck replay specs/backends/plain.yaml --certificates out";
  expect(run("cp -r $PROJECT/specs $PROJECT/authentikit . && authcheck check specs/backends/plain.yaml "
             "--certificates out && " +
             replay),
         0, "proved");
  expect(run("sed -i 's/ when String.equal (hash item) digest//' authentikit/plain.ml && " + replay), 3,
         "certificate cannot be used");
}

TEST_CASE("with no refuter to stop it, a claim that has no meaning is not taken for true") {
  const Scratch folder;
  folder.write("flags.ml", "let on = not false\n");
  folder.write("spec.yaml", R"(format: 1
sources: [flags.ml]
proofs:
  any:
    commit: fun data -> data + 0
    claim: fun _ () -> Flags.on
    verify: fun _ () () -> true
)");
  const std::string replay = "authcheck replay spec.yaml --certificates out";
  expect(shell("authcheck check spec.yaml --certificates out && " + replay, folder.path()), 0, "proved");
  folder.write("flags.ml", "let on = Sys.getenv_opt \"ON\" <> None\n");
  expect(shell(replay, folder.path()), 3, "does not fit");
}

}  // namespace
}  // namespace authcheck::test
