// Specs on other hashes than SHA-256, from their files to their findings.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/refute/refute.h"
#include "checker/refute/repro.h"
#include "checker/trusted/ledger/hashes.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/hash.h"
#include "model/base/quote.h"
#include "model/base/stack.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/real_ocaml.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

/// With the one source `native.ml`, and one property.
obligations::Resolved resolve_hashing(const std::string& source, const std::string& property,
                                      const std::string& hashes = "") {
  const test::Scratch folder;
  folder.write("native.ml", source);
  obligations::SpecText spec = load_spec(folder.write(
      "spec.yaml", fmt::format("format: 1\n{}\nsources: [native.ml]\nproperties:\n  p: |\n    {}\n",
                               hashes.empty() ? "" : "hashes: " + hashes, property)));
  spec.build.libraries = test::with_libraries().libraries;
  return obligations::resolve(spec);
}

std::string result_under_hashes(const std::string& source, const std::string& hashes,
                                const std::string& call) {
  try {
    const obligations::Resolved resolved = resolve_hashing(source, "fun () -> true", hashes);
    const core::Symbol main = resolved.loader->add_value(test::source("main", "fun () -> " + call));
    concrete::Machine machine(resolved.loader->program());
    return describe(machine.apply(machine.lookup(main), {concrete::Value::unit()}));
  } catch (const InputError& error) {
    return fmt::format("{}:{}: {}", error.location().path, error.location().line, error.what());
  }
}

TEST_CASE("a function under hashes is a hash for all that comes after its last definition") {
  const auto is_stand_in = [](const std::string& source, const std::string& name, const std::string& call,
                              const std::string& preimage) {
    const std::string wanted = quote(digest(name, 4, preimage));
    CHECK(result_under_hashes(source, "{" + name + ": 4}", call + " = " + wanted) == "returns 1");
  };
  is_stand_in(R"(external digest : string -> string = "c" let leaf s = digest ("0" ^ s))", "Native.digest",
              R"(Native.leaf "a")", "0a");
  is_stand_in(
      R"(let digest s = s ^ s let twice = digest let digest s = Lwt.wait s let leaf s = digest (twice s))",
      "Native.digest", R"(Native.leaf "a")", "aa");
  is_stand_in(R"(module H : sig val f : string -> string end = struct let f s = s end
                 module F (X : sig val f : string -> string end) = struct let g = X.f end
                 include F (struct let f s = H.f (s ^ "b") end))",
              "Native.H.f", R"(Native.g "a")", "ab");
}

TEST_CASE("a bad entry under hashes is an error at its line") {
  const auto [source, hashes, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"let digest s = s", "{Native.digets: 4}", "unbound value Native.digets"},
      {"let digest s = s", "{Poseidon.digest: 4}", "unknown hash Poseidon.digest"},
      {"let digest s = s", "{Sha256.to_bin: 4}", "unknown hash Sha256.to_bin"},
      {"let digest s = s include struct let digest s = digest (String.trim s) end", "{Native.digest: 4}",
       "unknown hash"},
      {"module F () = struct let f s = s end module H = F ()", "{Native.H.f: 4}", "unknown hash Native.H.f"},
      {"let digest = Sha256.string", "{Native.digest: 4}",
       "has type string -> string, but Native.digest has type"},
      {"let digest ?(key = \"\") s = key ^ s", "{Native.digest: 4}", "but Native.digest has type ?key"},
      {"let digest s = s", "{digest: 4}", "`digest` is not a name"},
      {"let digest s = s", "{Native.digest: 0}", "from 1 to 1024, not `0`"},
      {"let digest s = s", "{Native.digest: 4 bytes}", "not `4 bytes`"},
      {"let digest s = s", "[Native.digest]", "Poseidon.digest: 32"},
  }));
  CHECK_THAT(result_under_hashes(source, hashes, "()"), Contains("spec.yaml:2: ") && Contains(cause));
}

std::vector<Counterexample> faults_under_narrow_hash(const std::string& property) {
  Search found;
  with_large_stack([&] {
    const auto resolved = resolve_hashing("let digest s = s", property, "{Native.digest: 1}");
    found = refute(resolved.program, resolved.backend, resolved.assertions.data(),
                   {obligations::Property::Holds}, Effort::Quick);
  });
  return found.counterexamples;
}

TEST_CASE("a collision is no fault") {
  CHECK(faults_under_narrow_hash("fun (s : string) -> let all = List.init 257 (fun i -> Native.digest (s ^ "
                                 "string_of_int i)) in List.length (List.sort_uniq compare all) = 257")
            .empty());
}

TEST_CASE("a repro defines Authcheck.hash as what the search has run") {
  const std::string repro =
      faults_under_narrow_hash("fun s -> (Authcheck.hash s).[0] <> (Sha256.to_bin (Sha256.string s)).[0]")
          .at(0)
          .repro;
  CHECK(test::run_with_ocamlc({test::source("repro.ml", refuter::wrappers_named_in(repro, {}) + repro)})
            .status == 1);
}

TEST_CASE("a broken hash is warned of if the spec reaches it") {
  const auto warnings = [](const std::string& hash) {
    const std::string source = "let unused = Digest.string let hash s = ignore (" + hash + " s)";
    return fmt::format(
        "{}",
        fmt::join(provisos_on_hashes(resolve_hashing(source, "fun s -> Native.hash s = ()")).warnings, ";"));
  };
  for (const char* md5 :
       {"Digest.string", "Digestif.MD5.digest_string", "Cryptokit.(hash_string (Hash.md5 ()))",
        "Mirage_crypto.Hash.MD5.digest @@ Cstruct.of_string",
        "Mirage_crypto.Hash.digest `MD5 @@ Cstruct.of_string"})
    CHECK_THAT(warnings(md5), Contains("MD5") && !Contains("SHA-1"));
  CHECK_THAT(warnings("Sha1.string"), Contains("SHA-1") && !Contains("MD5"));
  for (const char* strong :
       {"Sha256.string", "Digestif.SHA256.digest_string", "Cryptokit.(hash_string (Hash.sha2 256))",
        "Mirage_crypto.Hash.digest `SHA256 @@ Cstruct.of_string"})
    CHECK(warnings(strong).empty());
}

TEST_CASE("each named hash and each library that is used is an assumption") {
  const auto assumptions = [](const std::string& source) {
    const auto resolved =
        resolve_hashing("let digest s = s " + source, "fun () -> true", "{Native.digest: 4}");
    return fmt::format("{}", fmt::join(provisos_on_hashes(resolved).assumptions, ";"));
  };
  CHECK_THAT(assumptions("type n = Z"), Contains("Native.digest, which was not looked into") &&
                                            Contains("4 bytes") && !Contains("zarith") &&
                                            !Contains("start-up"));
  CHECK_THAT(assumptions("let n = Z.one let empty = digest \"\""),
             Contains("zarith") && Contains("start-up"));
}

}  // namespace
}  // namespace authcheck::checker
