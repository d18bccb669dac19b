// `authcheck lsp`, over standard input and output.

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

/// An editor in a folder with a space in its name. `await TEXT` prints, with no blanks, the next message that
/// has the text.
test::Execution edit(const std::string& script, const std::string& flags = "") {
  const test::Scratch folder;
  return test::shell(R"sh(mkdir 'my code' && cp $PROJECT/tests/checker/cli/gated/* 'my code'
      authcheck check 'my code' --baseline 'my code/b' --update-baseline >/dev/null
      root=file://$PWD/my%20code
      coproc { exec authcheck lsp )sh" +
                         flags + R"sh(; }
      server=$COPROC_PID; exec 3>&${COPROC[1]} 4<&${COPROC[0]}; cd 'my code'
      send() { printf 'Content-Length: %d\r\n\r\n%s' ${#1} "$1" >&3; }
      tell() { send '{"method":"textDocument/'$1'","params":{"textDocument":{"uri":"'$root/$2'"}}}'; }
      await() {
        while read -t 60 -r _ size <&4 && read -r <&4 && read -r -N ${size%?} body <&4; do
          body=$(tr -d ' \n' <<<"${body//$root/ROOT}")
          [[ $body == *"$1"* ]] && echo "$body" && return
        done
        exit 9
      }
      send '{"id":1,"method":"initialize","params":{"rootUri":"'$root'"}}'; await '"save":true' >/dev/null
      send '{"method":"initialized"}'; tell didOpen box.ml; await '"diagnostics":[]' >/dev/null
      )sh" + script,
                     folder.path());
}

TEST_CASE("a save shows a fault on its line, and the next one clears it") {
  const test::Execution run = edit(R"(cp box.ml right
      sed -i 's/  let get root = .*/(* 😀 *) let get _ = function i :: r -> if i = "" then None else Some (r, i) | _ -> None/' box.ml
      tell didSave box.ml; await refuted:security
      cp right box.ml; tell didSave box.ml; await '"diagnostics":[]'
      send '{"id":"last","method":"shutdown"}'; await '"id":"last","result":null'
      send '{"method":"exit"}'; wait $server)");
  expect(run, 0, R"({"uri":"ROOT/box.ml","diagnostics":[{"range":{"start":{"line":14,"character":43},)");
  expect(run, 0, "<-forged");
}

TEST_CASE("an error in a spec is shown there, and goes with the spec") {
  expect(
      edit(
          R"(cp spec.yaml other.yaml; sed -i s/ideal:/idael:/ other.yaml; tell didSave other.yaml; await idael
                 rm other.yaml; tell didSave box.ml; await 'other.yaml","diagnostics":[]')"),
      0, R"("ROOT/other.yaml","diagnostics":[{"range":{"start":{"line":9,"character":4})");
}

TEST_CASE("what is weaker than the baseline is shown on its line") {
  expect(edit("sed -i '14s/$/ let peek x = x/' box.ml; tell didSave box.ml; await weaker:", "--baseline b"),
         0, R"("start":{"line":13,)");
}

TEST_CASE("the server answers what it cannot do, and ends on a header that it cannot read") {
  expect(
      edit(R"(send '{"id":7,"method":"textDocument/hover","params":3}'; await '"id":7,"error":{"code":-32601'
                 send '{"id"'; await -32700
                 printf 'Content-Length: 99999999999\r\n\r\n' >&3; wait $server)"),
      2, "of at most 64 MiB");
}

}  // namespace
}  // namespace authcheck::checker
