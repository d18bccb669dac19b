// What the models of libraries refuse, when they are read, and the hashes that no package in Debian has.

#include <catch2/catch.hpp>

#include "model/base/hash.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/model/concrete/corpus.h"

namespace authcheck::test {
namespace {

std::string outcome_with_libraries(const SourcePtr& file) {
  Loader loader(nullptr, with_libraries());
  const core::Symbol main = loader.find(loader.add_file(file), "main").value();
  concrete::Machine machine(loader.program());
  return describe(machine.known(machine.apply(machine.lookup(main), {concrete::Value::unit()})));
}

std::string outcome_of_call(const std::string& expression) {
  return outcome_with_libraries(source("test.ml", "let main () = " + expression));
}

TEST_CASE("the model of digestif gives the published digests, by each of its interfaces") {
  CHECK(outcome_with_libraries(program_named("digests.ml")) == "returns \"\"");
}

TEST_CASE("a library's abstract value is not compared, hashed or tested for identity") {
  const std::string value =
      GENERATE("Sha512.string \"a\"", "Digestif.SHA256.digest_string \"a\"", "Digestif.MD5.init ()",
               "Z.of_int 1", "Cstruct.of_string \"a\"", "Cryptokit.Hash.sha256 ()", "Sha1.init ()");
  const std::string use = GENERATE("make () = make ()", "compare (make ()) (make ())",
                                   "Hashtbl.hash (make ())", "List.mem (make ()) [make ()]");
  CHECK_THAT(outcome_of_call("let make () = " + value + " in " + use), Catch::StartsWith("is outside"));
}

TEST_CASE("what a library leaves open, or gets wrong, is refused") {
  const auto [expression, cause] = GENERATE(table<std::string, std::string>({
      {"Z.of_int 1 == Z.of_int 1", "physical equality"},
      {"let d = Digestif.MD5.of_raw_string and s = Digest.string \"\" in d s == d s", "physical equality"},
      {"Hex.to_cstruct (`Hex \"\") == Hex.to_cstruct (`Hex \"\")", "physical equality"},
      {"Sha512.of_bin (Bytes.make 64 'a')", "Sha512.of_bin"},
      {"Sha256.of_bin (Bytes.make 31 'a')", "does not spell one"},
      {"Sha1.of_hex (String.make 40 'g')", "does not spell one"},
      {"let c = Sha256.init () in ignore (Sha256.finalize c); Sha256.finalize c", "after its finalize"},
      {"let h = Cryptokit.Hash.sha256 () in ignore h#result; h#result", "after its result"},
      {"(Cryptokit.Hash.sha224 ())#hash_size", "has wrong"},
      {"Cryptokit.Hash.blake2b 257", "this width"},
      {"Cryptokit.Hash.blake3 256", "blake3"},
      {"(Cryptokit.Hexa.encode ())#finish", "a method call"},
      {"let o = object method result = 1 end in ignore Cryptokit.hash_string; o#result", "an object"},
      {"let later = ref ignore in ignore (Digestif.MD5.digesti_string (( := ) later)); !later \"a\"",
       "has returned"},
      {"Digestif.SHA256.hmac_string ~key:\"k\" \"a\"", "hmac_string"},
      {"Cstruct.(to_string (create_unsafe 1))", "never written"},
      {"try Hex.to_string (`Hex \"a\") with Invalid_argument text -> text",
       "the text of an exception of Hex"},
      {"Format.sprintf \"a@ b\"", "`@` in a format"},
      {"Int64.shift_left 1L 64", "a shift by a count"},
      {"Int32.shift_right 1l (-1)", "a shift by a count"},
      {"let module S = Set.Make (Int) in S.find_first (( = ) 1) (S.of_list [1; 2])", "not monotonic"},
      {"Methods.result", "Methods"},
      {"Primitives.magic 1", "Primitives"},
  }));
  INFO(expression);
  CHECK_THAT(outcome_of_call(expression), Catch::StartsWith("is outside") && Catch::Contains(cause));
}

TEST_CASE("a model is read only for a text that names it, with those that it needs") {
  Loader loader(nullptr, with_libraries());
  const auto units_after = [&](const std::string& path, const std::string& text) {
    const std::size_t before = loader.program().units.size();
    loader.add_file(source(path, text));
    return loader.program().units.size() - before;
  };
  CHECK(units_after("a.ml", "type t = Zero | Hexa let c = 'Z'") == 1);
  CHECK(units_after("b.ml", "let f = Hex.show") == 3);
  CHECK(units_after("c.ml", "let f = Cstruct.length") == 1);
}

TEST_CASE("a stand-in has its width, and differs from every other") {
  CHECK(digest("A.hash", 100, "a").size() == 100);
  CHECK(digest("A.hash", 32, "a") != digest("B.hash", 32, "a"));
  CHECK(digest("A.hash", 32, "a") != digest("A.hash", 32, "b"));
  CHECK(outcome_of_call("Authcheck.hash \"a\" = Sha256.(to_bin (string \"a\"))") == "returns 1");
}

}  // namespace
}  // namespace authcheck::test
