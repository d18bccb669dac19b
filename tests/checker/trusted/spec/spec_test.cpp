#include "checker/trusted/spec/spec.h"

#include <catch2/catch.hpp>

#include "checker/trusted/spec/recognise.h"
#include "checker/trusted/spec/search.h"
#include "model/base/stack.h"
#include "obligations/resolve/resolve.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

const std::string kHead = "format: 1\nsources: [a.ml]\n";
const std::string kClient = "clients: {c: {functor: A.Make}}\n";
const std::string kComponent =
    "components:\n  t:\n    interface: |\n      val f : int\n    verifier: A.V\n    ideal: A.I\n";

obligations::SpecText load(const std::string& yaml) {
  const test::Scratch folder;
  folder.write("a.ml", "let a = 1");
  folder.write("tree.ml", "");
  return load_spec(folder.write("spec.yaml", yaml));
}

/// "line: cause"
std::string complaint(const std::string& yaml) {
  try {
    load(yaml);
    return "none";
  } catch (const InputError& error) {
    CHECK(error.location().path.ends_with("spec.yaml"));
    return std::to_string(error.location().line) + ": " + error.what();
  }
}

std::string replaced(const std::string& text, char from, const std::string& to) {
  std::string result;
  for (const char c : text) result += c == from ? to : std::string{c};
  return result;
}

TEST_CASE("max_length leaves room for a digest") {
  const std::string spec = kHead + kClient + "hashes: {A.hash: 200}\nmax_length: ";
  CHECK(complaint(spec + "200") == "none");
  CHECK_THAT(complaint(spec + "199"),
             Contains("5: `max_length` is less than the 200 bytes of a digest of A.hash"));
}

TEST_CASE("every key is read, with its line") {
  const auto spec = load(kHead + kComponent +
                         "    prover: A.P (A.B)\n"
                         "    digests: {tree: A.digest}\n"
                         "    requires:\n      f: A.fits\n"
                         "    provable_when: {f: A.present}\n"
                         "    lemmas: [A.one, A.two]\n"
                         "    no_preimage: " +
                         std::string(62, '0') +
                         "fF\n"
                         "backend: {prover: A.BP, verifier: A.BV, ideal: A.BI}\n"
                         "clients:\n  c: {functor: A.Make, uses: [t]}\n");
  CHECK(spec.sources.at(0).implementation->text == "let a = 1");
  CHECK(spec.backend->verifier->text == "A.BV");
  const auto& component = spec.components.at(0);
  CHECK(component.interface->text == "val f : int\n");
  CHECK(component.interface->first_line == 6);
  CHECK(component.modules.prover->text == "A.P (A.B)");
  CHECK(component.modules.prover->first_line == 9);
  CHECK(component.digests.at(0).key->text == "tree");
  CHECK(component.preconditions.at(0).value->first_line == 12);
  CHECK(component.provable_when.at(0).value->text == "A.present");
  CHECK(component.lemmas.size() == 2);
  CHECK(component.no_preimage == std::vector{std::string(31, '\0') + "\xff"});
  CHECK(spec.clients.at(0).uses == std::vector<std::string>{"t"});
}

TEST_CASE("the ordinary ways to save and to type a spec change nothing") {
  const std::string plain = kHead + kComponent;
  std::string utf16 = "\xFF\xFE";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& yaml :
       {"\xEF\xBB\xBF" + plain, replaced(plain, '\n', "\r\n"), replaced(plain, '\n', "\r"), utf16,
        replaced(plain, ' ', "\xC2\xA0"), plain + "---\n", plain + "# caf\xC3\xA9\n...\n",
        "format: \"1\"  # one\nsources: ./a.ml\n" + kComponent + "    lemmas:\n    digests:\n",
        kHead + kComponent.substr(0, kComponent.find("    verifier")) +
            "    <<: {verifier: A.V, ideal: B.I}\n    ideal: A.I\n"}) {
    INFO(yaml);
    const auto component = load(yaml).components.at(0);
    CHECK(component.interface->text == "val f : int\n");
    CHECK(component.interface->first_line == 6);
    CHECK(component.modules.ideal->text == "A.I");
  }
}

TEST_CASE("a bad spec gets its line and its cause") {
  const std::vector<std::pair<std::string, std::string>> examples{
      {"", "1: the spec is empty"},
      {"- a", "1: a spec is made of keys with values"},
      {"sources: [a.ml]\n" + kClient, "1: the spec lacks the key `format`"},
      {"format: 2\n", "1: this authcheck reads format 1, not `2`"},
      {kHead, "1: the spec has nothing to check"},
      {kHead + "components: {}\n", "1: the spec has nothing to check"},
      {kHead + "proofs: {p: {verify: A.v}}", "3: the proof `p` does not say what `verify` shows"},
      {kHead + "proofs: {p: {verify: A.v, prove: A.p}}", "3: the proof `p` lacks the key `commit`"},
      {kHead + "proofs: {p: {verify: A.v, conflict: A.c, rejects_with: [A.Bad _]}}",
       "3: `rejects_with` takes the names of exceptions"},
      {kHead + "properties: {p: [A.p]}", "3: `p` takes a Boolean function in OCaml, but has a list"},
      {kHead + "properties:\n  p: !A.wrap A.p\n", "4: YAML reads this as a tag"},
      {kHead + "client: {}\n", "3: unknown key `client` in the spec; did you mean `clients`?"},
      {kHead + kComponent + "    porver: A.P\n",
       "9: unknown key `porver` in the component `t`; did you mean `prover`?"},
      {kHead + kComponent + "    prover:\n",
       "9: `prover` takes a module such as `Merkle.Prover`, but has nothing"},
      {kHead + kComponent + "    ideal: A.J\n", "9: the key `ideal` is given twice; the first is on line 8"},
      {kHead + kComponent + "    digests: [A.d]\n", "9: `digests` takes entries such as"},
      {kHead + kComponent + "    no_preimage: [000]\n", "9: a digest under `no_preimage` is written as two"},
      {kHead + "backend: {hue: red}\n",
       "3: unknown key `hue` in the backend, which takes the keys `prover`, "},
      {kHead + "backend:\n  prover: A.P\n", "3: the backend lacks the key `verifier`"},
      {kHead + "clients: {c: {functor: A.F, uses: [t]}}", "3: this spec has no component `t`"},
      {"format: 1\nsources: [tre.ml]\n" + kClient, "no such file; did you mean `tree.ml`?"},
      {"format: 1\nsources: [a.ml, b/A.ml]\n" + kClient, "2: the module `A` already comes from `"},
      {"format: 1\nsources: [a.ml, b*.ml]\n" + kClient, "2: `b*.ml` matches no `.ml` file"},
      {"format: 1\nsources: [./**/*.ml]\n" + kClient, "2: a glob has no `**`"},
      {kHead + "ocaml: 4.12\n", "3: OCaml 4.12 is not supported"},
      {kHead + "ocaml: 4.15.0\n", "3: OCaml 4.15.0 is not supported"},
      {kHead + "ocaml: 5.10\n", "3: OCaml 5.10 is not supported"},
      {kHead + "ocaml: 5\n", "3: `5` is not a version"},
      {kHead + "ocaml: 5.3.x\n", "3: `5.3.x` is not a version"},
      {kHead + "ocaml: '>= 4.14'\n", "3: `>= 4.14` is not a version"},
      {kHead + "ocaml: [5.3]\n", "3: `ocaml` takes a version"},
      {kHead + "open: [Set.Make (Int)]\n", "3: `Set.Make (Int)` is not a module"},
      {kHead + "libraries: [hex fmt]\n", "3: `hex fmt` is not the name of a findlib package"},
      {"format: 1\nsources: [a.mli]\n" + kClient, "2: list only the `.ml` file"},
      {"format: 1\nsources: []\n" + kClient, "2: `sources` names no file"},
      {kHead + kClient + "---\n" + kHead, "5: a second YAML document"},
      {kHead + "clients:\n\tc: {}\n", "4: invalid YAML"},
      {kHead + "clients: [a\n", "invalid YAML"},
      {",", "1: invalid YAML"},
      {"```yaml\n" + kHead, "remove the fence"},
      {kHead + std::string(1, '\0'), "3: invalid YAML: a control character"},
  };
  for (const auto& [yaml, expected] : examples) {
    INFO(yaml);
    CHECK_THAT(complaint(yaml), Contains(expected));
  }
}

TEST_CASE("size, nesting and aliases have limits") {
  CHECK_THAT(complaint(std::string(kMostSpecBytes + 1, '#')), Contains("larger than the limit of 1 MiB"));
  CHECK_THAT(complaint(std::string(1000, '[') + std::string(1000, ']')), Contains("nested more than 32"));
  CHECK_THAT(complaint("a: &a [*a]"), Contains("inside what it stands for"));
  std::string doubling = "a0: &a0 x\n";
  for (int i = 1; i < 40; ++i) {
    const std::string before = "*a" + std::to_string(i - 1);
    doubling += "a" + std::to_string(i) + ": &a" + std::to_string(i) + " [" + before + ", " + before + "]\n";
  }
  CHECK_THAT(complaint(doubling), Contains("the aliases expand to more than 16 MiB"));
}

TEST_CASE("a .mli beside a source is read") {
  const test::Scratch folder;
  folder.write("my code/a.ml", "let a = 1");
  folder.write("my code/a.mli", "val a : int");
  const auto spec = load_spec(folder.write("spec.yaml", "format: 1\nsources: [my code/a.ml]\n" + kClient));
  CHECK(spec.sources.at(0).interface->text == "val a : int");
}

TEST_CASE("`ocaml` sets both ends of the range, and `libraries` is read") {
  const auto [text, release] =
      GENERATE(table<std::string, Release>({{"'5.3'", {5, 3}}, {"4.14.1", {4, 14}}, {"5.0", {5, 0}}}));
  const Build build = load(kHead + kClient + "libraries: [hex, digestif.c]\nocaml: " + text).build;
  CHECK(build.releases.oldest == release);
  CHECK(build.releases.newest == release);
  CHECK(build.libraries.at(1)->text == "digestif.c");
  CHECK(build.libraries.at(1)->first_line == 4);
}

TEST_CASE("a glob gives its modules sorted and once, and the rest beside them are unlisted") {
  const test::Scratch folder;
  for (const char* name : {"b.ml", "a.ml", "a.mli", "a.pp.ml", ".#a.ml", "types.mli", "lib/c[1].ml",
                           "lib/list.ml", "lib/b.ml", "lib/lexer.mll", "lib/notes.txt", "other/d.ml"})
    folder.write(std::string("[*]/") + name, "");
  folder.write("[*]/repro_a.ml", "(* Written by authcheck: a fault *)");
  const auto spec = load_spec(
      folder.write("[*]/spec.yaml", "format: 1\nsources: ['lib/c[1].ml', '*', lib/../a.ml]\n" + kClient));
  std::vector<fs::path> names;
  for (const auto& source : spec.sources) names.push_back(fs::path(source.implementation->path).filename());
  CHECK(names == std::vector<fs::path>{"c[1].ml", "a.ml", "b.ml"});
  CHECK(spec.build.unlisted == std::vector<std::string>{"Lexer", "List", "Repro_a", "Types"});
}

TEST_CASE("a place in a spec's OCaml is shown in its line of YAML") {
  const test::Scratch folder;
  const fs::path spec = folder.write("spec.yaml", kHead + kComponent);
  const Location location = with_whole_line({spec, 7, 3, 1, "A.V"}, spec);
  CHECK(location.excerpt == "    verifier: A.V");
  CHECK(location.column == 17);
}

TEST_CASE("a folder's specs are found, broken ones too, and other YAML is passed over") {
  const test::Scratch folder;
  const std::vector specs{folder.write("a.yaml", kHead + kClient),
                          folder.write("b/broken.yml", kHead + "clients: ["),
                          folder.write("b/misspelt.yaml", "formatt: 1\nsource: [a.ml]")};
  const std::vector others{folder.write("api.yaml", "openapi: 3\ncomponents: {}"),
                           folder.write("chart.yaml", "{{ end }")};
  folder.write("_build/a.yaml", kHead + kClient);
  const SpecFiles found = find_specs({folder.path(), folder.path() / "b/../a.yaml"});
  CHECK(found.specs == specs);
  CHECK(found.passed_over == others);
}

TEST_CASE("a spec is known however it is damaged or encoded") {
  const std::string plain = kHead + kComponent;
  std::string utf16;
  std::string utf32 = "\xFF\xFE";
  for (const char c : plain) {
    utf16 += {'\0', c};
    utf32 += {'\0', '\0', c, '\0'};
  }
  const std::string padding = std::string(kMostSpecBytes, '#') + "\n";
  const test::Scratch folder;
  for (const std::string& yaml : std::vector<std::string>{
           utf16, utf32, padding + plain, "a: 1\n---\n" + plain, "spec:\n  " + replaced(plain, '\n', "\n  "),
           "format: [", "components: {", "format: 1", "sources: [a.ml]",
           "version: 1\nfiles: [a.ml]\n" + kComponent, kClient, "Format: 1\nSources: [lib/*]",
           R"({"format": 1, "sources": ["a.ml"]})",
           "# yaml-language-server: $schema=authcheck.schema.json\n"}) {
    INFO(yaml.substr(0, 100));
    CHECK(is_meant_as_spec(folder.write("a.yaml", yaml)));
  }
  CHECK(is_meant_as_spec(folder.write("spec.yml", "")));
  for (const std::string& yaml :
       std::vector<std::string>{"", "resources: [base]\ncomponents: [../metrics]",
                                "format: json\nsources: [https://example.org]\nbackend: s3",
                                "tasks:\n  build:\n    sources: [lib/*.ml]", "kind: A\n---\nkind: B",
                                padding + "lockfileVersion: 6", "verifier:\n  name: ansible"}) {
    INFO(yaml.substr(0, 100));
    CHECK_FALSE(is_meant_as_spec(folder.write("a.yaml", yaml)));
  }
  CHECK_FALSE(is_meant_as_spec(folder.write("spec.yaml", "openapi: 3\ncomponents: {}")));
  CHECK_FALSE(is_meant_as_spec(folder.write("spec.yaml", "apiVersion: v1\nkind: A\n---\nkind: B")));
}

TEST_CASE("a folder is searched once, under its own name, and a hidden spec is found") {
  const test::Scratch folder;
  const std::vector specs{folder.write(".authcheck.yaml", kHead + kClient),
                          folder.write("z/a.yaml", kHead + kClient)};
  fs::create_directory_symlink("z", folder.path() / "a");
  fs::create_directory_symlink("..", folder.path() / "z/up");
  fs::create_symlink("user@host.1", folder.path() / ".#a.yaml");
  CHECK(find_specs({folder.path()}).specs == specs);
}

}  // namespace
}  // namespace authcheck::checker
