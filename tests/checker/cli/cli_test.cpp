#include <catch2/catch.hpp>
#include <future>

#include "checker/cli/batch.h"
#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using test::shell;

constexpr const char* kFaulty = "$PROJECT/examples/faults/moved-boundary";

/// Checks the starter project after one edit.
test::Execution check_edited(const std::string& edit, const std::string& flags = "") {
  const test::Scratch folder;
  return shell("authcheck init . >/dev/null && " + edit + " && authcheck check . " + flags, folder.path());
}

TEST_CASE("bad input exits 2 with file, line and cause") {
  expect(check_edited("rm tree.ml"), 2,
         "cannot read `tree.ml`: there is no such file\n  --> ./spec.yaml:3:11");
  expect(check_edited("sed -i s/ideal:/idael:/ spec.yaml"), 2,
         "did you mean `ideal`?\n  --> ./spec.yaml:11:5");
  expect(check_edited("sed -i '2s/^/)/' tree.ml"), 2, "found `)`\n  --> tree.ml:2:1");
  expect(check_edited("sed -i '2s/^/let a = 1 + \"b\"/' tree.ml"), 2, "--> tree.ml:2:13");
  expect(check_edited("sed -i s/option/optoin/ spec.yaml"), 2, " 8 |       val get : Tree.step list");
  expect(check_edited("echo 'type step' > tree.mli"), 2, "Tree.step is abstract");
}

TEST_CASE("bad usage, and a run that checks nothing, exit 2") {
  const test::Scratch empty;
  expect(shell("authcheck"), 2, "Usage:");
  expect(shell("authcheck check"), 2, "SPEC_OR_FOLDER is required");
  expect(shell("authcheck check . --jobs 0 --json 2>/dev/null"), 2, R"("verdict": "error")");
  expect(shell("authcheck check . --shard 3/2"), 2, "--shard");
  expect(shell("authcheck check absent.yaml"), 2, "there is no such file");
  expect(shell("authcheck check .", empty.path()), 2, "there is no spec in this folder");
  expect(check_edited("true", "--only tree.put"), 2, "no spec has the subject `tree.put`");
  expect(shell("authcheck init . && authcheck init .", empty.path()), 2, "exists already");
  expect(shell(std::string("authcheck check --html spec.yaml/a.html ") + kFaulty, empty.path()), 2,
         "cannot write");
}

TEST_CASE("the first verdict in the order of precedence gives the exit status") {
  expect(check_edited("true", kFaulty), 1, "refuted: 2 specs");
  expect(check_edited("rm tree.ml", kFaulty), 2, "error: 2 specs");
  expect(check_edited("rm tree.ml", std::string(kFaulty) + " --shard 2/2"), 1, "refuted: 1 spec");
  expect(check_edited("true", "--timeout 0.001"), 3, "the limit of 0.001 s ran out");
}

TEST_CASE("a backend's report lists what it does not check, and leaves open what it cannot") {
  const std::string plain = "authcheck check $PROJECT/specs/backends/plain.yaml";
  expect(shell(plain), 0, "not checked by themselves: backend.");
  expect(shell(plain + " --json | tr -d ' \\n'"), 0, R"("backend.map","backend.next","backend.reject"])");
  const auto check_changed = [](const std::string& edit) {
    const test::Scratch folder;
    folder.write("spec.yaml",
                 "format: 1\nsources: '*.ml'\nbackend: {prover: Plain.Prover, verifier: Plain.Verifier, "
                 "ideal: Ideal}");
    return shell("cp $PROJECT/authentikit/{kit,wire,ideal,plain}.ml . && sed -Ei '" + edit +
                     "' *.ml && authcheck check .",
                 folder.path());
  };
  expect(check_changed(""), 0, "backend.Authenticatable.triple   proved");
  expect(check_changed("s/[(]a, [(]b, c[)][)] -> [(]a, b, c[)]/_ -> raise Exit/"), 1, "through E.(triple ");
  expect(check_changed("s/^( *)let unit .*/&\\n\\1let nothing = unit/"), 3,
         "no law is known for a combinator of this type");
}

TEST_CASE("a cast in the spec alone bears on the comparisons of the sources") {
  const auto check_with = [](const std::string& argument) {
    const test::Scratch folder;
    folder.write("m.ml", "let same a b = if false then ignore (Gc.get_bucket a); a = b");
    folder.write("spec.yaml",
                 "format: 1\nsources: [m.ml]\ncomponents:\n  c:\n"
                 "    interface: 'val same : string -> string -> bool'\n"
                 "    ideal: struct let same = String.equal end\n"
                 "    verifier: struct let same a b = M.same " +
                     argument + " end");
    return shell("authcheck check .", folder.path());
  };
  expect(check_with("(Obj.magic a) (Obj.magic b)"), 2, "a comparison at a type that is not known");
  expect(check_with("(compare a b) 0"), 0, "proved");
}

TEST_CASE("a proof lists its assumptions") {
  expect(check_edited("true"), 0, "assumes: nothing runs out of stack or memory");
  expect(check_edited("echo 'ocaml: \"5.1\"' >>spec.yaml"), 0, "built by OCaml 5.1 for 64 bits");
  expect(check_edited("sed -i '1i let () = print_newline ()' tree.ml"), 0, "passed over (tree.ml:1) ends");
  expect(check_edited(
             "sed -i -e '1i let on = ref true' -e 's/when digest tree/when !on \\&\\& digest tree/' tree.ml"),
         0, "only the checked code writes to its top-level state");
  const std::string keys =
      "sed -i 's/^  let get path tree/  let any _ _ = true\\n&/' tree.ml && echo '    provable_when: {get: "
      "Tree.Ideal.any}' >>spec.yaml";
  expect(check_edited(keys), 0,
         "assumes: the arguments of get meet Tree.Ideal.any (for correctness of tree.get)");
  expect(check_edited("sed -i /prover:/d spec.yaml"), 0, "tree has no prover, so safety and security alone");
}

TEST_CASE("reports go where they are asked for, and colour only there") {
  const test::Scratch folder;
  const std::string check = std::string("authcheck check ") + kFaulty;
  const test::Execution json =
      shell(check + " --json --sarif a/b.sarif --junit c.xml --html d.html --repro e", folder.path());
  CHECK_THAT(json.output,
             Catch::StartsWith("{\n  \"format\": 1,\n  \"verdict\": \"refuted\"") && Catch::EndsWith("}\n"));
  CHECK(shell("find . -type f -size +0 | sort", folder.path()).output ==
        "./a/b.sarif\n./c.xml\n./d.html\n./e/repro_moved_boundary_setting_value_of_security.ml\n");
  CHECK_THAT(shell(check).output, !Contains("\x1b"));
  CHECK_THAT(shell(check + " --color always").output, Contains("\x1b[1;31mrefuted"));
  expect(shell("authcheck --version"), 0, "(Z3 ");
  expect(shell("authcheck --help"), 0, "Examples:");
}

TEST_CASE("a warm run reports what a cold one does, and an edit is seen") {
  const test::Scratch folder;
  const test::Execution run =
      shell(std::string("cp -r ") + kFaulty + R"( fault && authcheck init right >/dev/null
      report() { authcheck check fault right --json --repro "$@" | grep -v 'seconds"\|"cached"\|"wrote \|"searched"\|"queries"'; }
      warm() { authcheck check fault right --json "$@" | grep -c '"cached": true'; }
      warm --no-cache; ls $XDG_CACHE_HOME/authcheck 2>/dev/null
      report a >cold; report b >again; diff cold again; diff -r a b
      warm; warm --no-cache; warm --cache-dir other; warm --cache-dir other
      truncate -s 100 other/*; warm --cache-dir other; warm --cache-dir other
      echo >>right/tree.ml; warm; sed -i 's/"N"/"M"/' right/tree.ml; warm
      authcheck check right --cache-dir right/tree.ml/cache >/dev/null)",
            folder.path());
  CHECK(run.output == "0\n2\n0\n0\n2\n0\n2\n2\n1\n");
  CHECK(run.status == 0);
}

TEST_CASE("a check that was cut short is not remembered") {
  expect(check_edited("! authcheck check . --timeout 0.001 && ! ls $XDG_CACHE_HOME/authcheck/*"), 0,
         "proved");
}

TEST_CASE("the report does not depend on the number of jobs") {
  const test::Scratch folder;
  expect(shell(R"(authcheck init . && sed -n '/^  tree:/,$p' spec.yaml >one
                  for name in b c; do sed "s/^  tree:/  $name:/" one >>spec.yaml; done
                  report() { authcheck check . --no-cache --json -j $1 | grep -v 'seconds"'; }
                  report 1 >alone && report 4 | diff alone - && cat alone)",
               folder.path()),
         0, R"("subject": "c.get")");
}

TEST_CASE("--cross-check confirms Z3's answers, and tells a contradiction from a failure") {
  const test::Scratch folder;
  // To rule out the cycle takes the solver.
  folder.write("order.ml", "let check (a : int) b c = assert (not (a < b && b < c && c < a))");
  folder.write("spec.yaml",
               "{format: 1, sources: [order.ml], components: {order: {verifier: Order, ideal: Order,\n"
               " interface: 'val check : int -> int -> int -> unit'}}}");
  const std::string check = "$(which authcheck) check . --cross-check --seed 7";
  const auto with_cvc5 = [&](const std::string& script) {
    std::filesystem::permissions(folder.write("cvc5", "#!/bin/sh\n" + script),
                                 std::filesystem::perms::owner_all);
    return shell("PATH=$PWD:$PATH " + check, folder.path());
  };
  const test::Execution real = shell(check, folder.path());
  expect(real, 0, "cvc5 confirms");
  CHECK_THAT(real.output, !Contains("confirms 0") && !Contains("gave up"));
  expect(with_cvc5("echo sat"), 4, "cvc5 satisfies a query that Z3 found unsatisfiable");
  expect(with_cvc5("echo unknown"), 0, "cvc5 confirms 0 of the");
  expect(with_cvc5("exit 1"), 2, "did not answer a query: it printed nothing");
  expect(shell("env PATH=/absent " + check, folder.path()), 2, "--cross-check needs the program `cvc5`");
}

TEST_CASE("--watch checks again after an edit, and Ctrl-C stops it") {
  const test::Scratch folder;
  expect(shell(R"(set -m
                  authcheck init . && mv tree.ml kept
                  authcheck check . --watch >log 2>&1 &
                  await() { timeout 60 sh -c "until grep -q '$1' log; do sleep 0.05; done"; }
                  await 'no such file' && echo ')' >tree.ml && await 'syntax error' && echo again
                  kill -INT $!; wait $!)",
               folder.path()),
         130, "again");
}

TEST_CASE("a check that runs out of time keeps what it found, and holds up no other") {
  std::promise<void> release;
  std::vector<Verdict> verdicts;
  run_batch({.specs = {"slow", "quick"},
             .timeout = std::chrono::seconds(1),
             .check =
                 [released = release.get_future().share()](const auto& spec, const Observer& observer) {
                   observer.found({.verdict = Verdict::Proved});
                   if (spec == "slow") released.wait();
                 },
             .waiting = [](const std::string&) {},
             .finished = [&](const SpecResult& spec) { verdicts.push_back(verdict_of(spec)); }});
  release.set_value();
  CHECK(verdicts == std::vector{Verdict::Unknown, Verdict::Proved});
}

TEST_CASE("a check that runs out of time lists each obligation once, as it last stood") {
  std::promise<void> release;
  SpecResult result;
  run_batch({.specs = {"slow"},
             .timeout = std::chrono::seconds(1),
             .check =
                 [released = release.get_future().share()](const auto&, const Observer& observer) {
                   for (const char* subject : {"backend.bind", "a.open", "a.wrong", "a.right"})
                     observer.drafted({.subject = subject});
                   const Finding reported{.subject = "backend", .verdict = Verdict::Refuted};
                   observer.drafted(reported);
                   observer.found(reported);
                   observer.drafted({.subject = "a.right", .verdict = Verdict::Proved});
                   observer.drafted({.subject = "a.wrong", .verdict = Verdict::Refuted});
                   released.wait();
                 },
             .waiting = [](const std::string&) {},
             .finished = [&](const SpecResult& spec) { result = spec; }});
  release.set_value();
  std::string listed;
  for (const Finding& finding : result.findings)
    listed += finding.subject + " " + std::string(name(finding.verdict)) + "; ";
  CHECK(listed == "backend refuted; a.open unknown; a.wrong refuted; a.right proved; ");
  CHECK(result.findings.at(1).out_of_time);
}

TEST_CASE("a check whose time is out is stopped at its next step") {
  SpecResult result;
  run_batch(
      {.specs = {"late"},
       .timeout = std::chrono::seconds(0),
       .check = [](const auto&, const Observer& observer) { observer.found({.verdict = Verdict::Proved}); },
       .waiting = [](const std::string&) {},
       .finished = [&](const SpecResult& spec) { result = spec; }});
  CHECK(result.findings.empty());
  CHECK_THAT(result.interruption, Contains("ran out"));
}

TEST_CASE("a fault inside a check gives no verdict") {
  const Batch batch{.specs = {"a"},
                    .timeout = std::chrono::seconds(60),
                    .check = [](const auto&, const auto&) { throw std::logic_error("broken"); },
                    .waiting = [](const std::string&) {},
                    .finished = [](const SpecResult&) { FAIL("a verdict was given"); }};
  CHECK_THROWS_WITH(run_batch(batch), "broken");
}

}  // namespace
}  // namespace authcheck::checker
