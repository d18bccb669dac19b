// The OCaml library: as real OCaml builds it, and as a spec finds it.

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

using test::expect;

/// A client on the library's reuse backend.
class KitUser {
 public:
  KitUser() {
    folder_.write("spec.yaml",
                  "format: 1\nsources: '*.ml'\nlibraries: [authentikit]\nclients: {c: {functor: C.Make}}\n"
                  "backend: {prover: C.Prover, verifier: C.Verifier, ideal: Authentikit.Ideal}\n");
    folder_.write("c.ml", R"(open Authentikit
      module Prover = Reuse.Prover
      module Verifier = Reuse.Verifier
      module Make (K : Kit.AUTHENTIKIT) = struct
        open Kit.Notation (K)
        let total t = let+ all = K.unauth K.Authenticatable.(list int) t in List.fold_left ( + ) 0 all
      end
    )");
  }

  [[nodiscard]] test::Execution after(const std::string& script) const {
    return test::shell(script + " && authcheck check spec.yaml --repro faults", folder_.path());
  }

 private:
  test::Scratch folder_;
};

constexpr const char* kVendor = "touch dune-project && mkdir vendor && cp -r $PROJECT/authentikit vendor";

TEST_CASE("`libraries: [authentikit]` finds authcheck's own copy, and says so") {
  expect(KitUser().after("true"), 0, "assumes: the sources are built with the authentikit that comes with");
  expect(KitUser().after("sed -i s/Reuse.Verifier/Heterogeneous.Verifier/ c.ml"), 0, "proved");
  expect(KitUser().after("sed -i s/Reuse/Stateful/ c.ml"), 0, "proved");
  expect(KitUser().after("sed -i /libraries/d spec.yaml"), 2, "Authentikit");
}

TEST_CASE("the library is checked, and not trusted") {
  expect(KitUser().after("sed -i s/Reuse.Verifier/Plain.Verifier/ c.ml"), 1,
         "refuted: correctness of backend");
  expect(KitUser().after("sed -i 's/Reuse/Stateful/; s/( + ) 0/( + ) (Hashtbl.length Verifier.known)/' c.ml"),
         1, "rejected: linking of c");
}

TEST_CASE("the library sees no source, and a source hides it") {
  expect(KitUser().after("echo 'let string _ = 0' >sha256.ml"), 0, "proved");
  expect(KitUser().after("touch authentikit.ml"), 2, "unbound module Authentikit.");
  expect(KitUser().after("touch authentikit.ml && sed -i \"s/'.*'/c.ml/\" spec.yaml"), 2,
         "the module Authentikit");
}

TEST_CASE("a vendored copy is the one that is checked") {
  const KitUser user;
  const test::Execution unchanged = user.after(kVendor);
  expect(unchanged, 0, "proved");
  CHECK_THAT(unchanged.output, !Catch::Contains("comes with"));
  expect(user.after("sed -i 's/Sha256.string s/Sha256.string \"\"/' vendor/authentikit/kit.ml"), 1,
         "--> vendor/authentikit/");
  expect(user.after("touch vendor/authentikit/string.ml"), 2, "authentikit has no such file");
}

TEST_CASE("the installed library builds as a package, frames proofs, and runs a repro") {
  const KitUser user;
  expect(user.after("sed -i s/Reuse.Verifier/Plain.Verifier/ c.ml"), 1, "wrote faults/");
  expect(user.after("'" CMAKE "' --install '" BUILD_FOLDER
                    R"(' --prefix usr >log && export OCAMLPATH=$PWD/usr/lib
      (cd usr/share/authcheck/authentikit && dune build -p authentikit && dune install --prefix ${OCAMLPATH%/lib})
      compile() { ocamlfind ocamlc -package authentikit -linkpkg "$@"; }
      cp $PROJECT/tests/checker/cli/message.ml usr && compile usr/message.ml -o usr/message && usr/message &&
      compile c.ml faults/*.ml -o repro && { ./repro >/dev/null; echo "repro $?"; exit; })"),
         0, "framing holds\nrepro 1");
}

}  // namespace
}  // namespace authcheck::checker
