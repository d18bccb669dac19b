// Projects as dune builds them: wrapped libraries, flags, and what stands in the way of a check.
#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::test {
namespace {

/// A verifier that is right just if `Same.same` is equality.
class DuneProject {
 public:
  DuneProject() {
    write("dune-project", "(lang dune 2.9)");
    write("lib/dune", "; (library (name other))\n(library\n (name merkle) (libraries sha util))");
    write("util/dune", "(library (name util) (synopsis \") (wrapped false\"))");
    write("util/same.ml", "let same (a : string) b = a = b");
    verify_by("Util.Same.same");
    specify("[lib/*.ml, util/*.ml]");
  }

  void write(const std::string& name, const std::string& text) const { folder_.write(name, text); }

  void verify_by(const std::string& same, const std::string& before = "") const {
    write("lib/item.ml", before +
                             "\nmodule Ideal = struct let get item () = item end\n"
                             "module Verifier = struct\n"
                             "  let digest item = Sha256.to_bin (Sha256.string item)\n"
                             "  let get root = function\n"
                             "    | item :: rest when " +
                             same +
                             " (digest item) root -> Some (rest, item)\n"
                             "    | _ -> None\nend\n");
  }

  void specify(const std::string& sources, const std::string& keys = "") const {
    write("spec.yaml", "format: 1\nsources: " + sources + "\n" + keys +
                           "\ncomponents:\n  item:\n    interface: 'val get : string auth -> string m'\n"
                           "    verifier: Merkle.Item.Verifier\n    ideal: Item.Ideal\n"
                           "    digests: {string: Item.Verifier.digest}\n");
  }

  [[nodiscard]] Execution run(const std::string& script = "authcheck check spec.yaml") const {
    return shell(script, folder_.path());
  }

 private:
  Scratch folder_;
};

const std::string kAlwaysSame = "let same _ _ = true";

TEST_CASE("a module of a wrapped library means what it does under dune") {
  const DuneProject project;
  expect(project.run(), 0, "proved");
  SECTION("two libraries have a module of one name") {
    project.write("lib/same.ml", kAlwaysSame);
    expect(project.run(), 0, "proved");
    project.verify_by("Same.same");
    expect(project.run(), 1, "refuted");
  }
  SECTION("it hides no module outside its library") {
    project.write("util/string.ml", "let equal a b = a = b");
    project.verify_by("String.equal", "open Util.Same module Unused = Util.String");
    expect(project.run(), 0, "proved");
    project.write("util/string.ml", "let equal _ _ = true");
    expect(project.run(), 0, "proved");
    project.write("util/dune", "(library (name util) (wrapped false))");
    project.verify_by("String.equal");
    expect(project.run(), 1, "refuted");
  }
  SECTION("the library's own module of its name is all that it offers") {
    project.write("util/util.ml", "module Same = struct " + kAlwaysSame + " end");
    expect(project.run(), 1, "refuted");
    project.specify("[lib/*.ml, util/same.ml]");
    expect(project.run(), 2, "not listed");
  }
  SECTION("a stanza has only its own modules") {
    project.write("util/dune",
                  "(library (name util) (modules :standard \\ same)) (library (name extra) (modules same))");
    expect(project.run(), 2, "Util is neither");
  }
  SECTION("a subfolder may be part of the library") {
    project.write("lib/dune", "(include_subdirs unqualified) (library (name merkle))");
    project.write("lib/deep/string.ml", "let equal _ _ = true");
    project.verify_by("String.equal");
    project.specify("[lib/*.ml, lib/deep/*.ml]");
    expect(project.run(), 1, "refuted");
    project.specify("[lib/*.ml]");
    expect(project.run(), 2, "not listed");
  }
  SECTION("a write through the library's own wrapper is not missed") {
    project.write("lib/state.ml", "let strict = ref true");
    project.write("lib/setup.ml", "let () = Mystery.clear Merkle.State.strict");
    project.verify_by("(fun a b -> a = b || not !State.strict)");
    expect(project.run(), 2, "need each other");
  }
}

TEST_CASE("a flag -open of a dune file counts, in the cache too") {
  const DuneProject project;
  project.write("util/string.ml", "let equal _ _ = true");
  project.verify_by("String.equal");
  const std::string flags = GENERATE("-open Util", "\"-open\" \"Util\"", "-open=Util");
  expect(project.run("authcheck check spec.yaml && echo '(library (name merkle) (flags (:standard " + flags +
                     ")))' >lib/dune && authcheck check spec.yaml"),
         1, "refuted");
}

TEST_CASE("a flag or a preprocessor that changes what a source means is not passed over") {
  const DuneProject project;
  project.verify_by("same",
                    "let same a b = try assert (a = b); true with Assert_failure _ -> false [@@mystery]");
  expect(project.run(), 0, "proved");
  for (const auto& [field, cause] : {std::pair{"(ocamlopt_flags (:standard -noassert))", "lib/dune:1"},
                                     {"(preprocess (action (run cppo %{input-file})))", "`action`"},
                                     {"(preprocess (pps mystery))", "[@@mystery]"}}) {
    project.write("lib/dune", std::string("(library (name merkle) ") + field + ")");
    expect(project.run(), 2, cause);
  }
}

TEST_CASE("a name is not given another meaning than dune's, however the build is written") {
  using Files = std::vector<std::pair<std::string, std::string>>;
  const std::string lax = "let equal _ _ = true";
  const std::string library = "(library (name merkle) ";
  const std::string opens = library + "(flags (:standard -open Lax)) ";
  const auto [right, wrong] = GENERATE_REF(table<Files, Files>({
      {{{"lib/dune", opens + ")"}, {"util/lax.ml", ""}},
       {{"lib/dune", opens + "(modules ((:standard \\ item) item)))"}}},
      {{{"lib/dune", library + "(flags (:standard \\ -open Lax)))"}},
       {{"lib/dune", opens + "(modules (:include list)))"}}},
      {{{"lib/dune", library + "(flags (:standard \\ -unsafe)))"}},
       {{"lib/dune", library + "(flags -pp=cppo))"}}},
      {{{"lib/dune", library + ") " + library + ")"}},
       {{"lib/dune", opens + "(enabled_if true)) " + opens + "(enabled_if false))"}}},
      {{{"lib/dune", library + ") (rule (with-stdout-to other.ml (run ./make.exe)))"}},
       {{"lib/dune", library + ") (rule (with-stdout-to string.ml (run ./make.exe)))"}}},
      {{{"lib/dune", library + ") (copy_files ../more/o*.ml)"}, {"more/string.ml", lax}},
       {{"lib/dune", library + ") (copy_files ../more/*.ml)"}, {"more/string.ml", lax}}},
      {{{"lib/dune", ""}, {"dune", "(include_subdirs qualified) " + library + ")"}},
       {{"lib/dune", ""}, {"dune", "(include_subdirs qualified) " + library + ")"}, {"string.ml", lax}}},
      {{{"lib/dune", opens + ")"}, {"util/Lax.mli", ""}},
       {{"lib/dune", opens + ")"}, {"util/strict.ml", "module String = String"}}},
  }));
  for (const Files& files : {right, wrong}) {
    const Scratch folder;
    folder.write("dune-project", "(lang dune 3.7)");
    folder.write("lib/item.ml", "let differ () = not (String.equal \"a\" \"b\")");
    folder.write("util/lax.ml", "module String = struct " + lax + " end");
    folder.write("util/strict.ml", "let unused = ()");
    folder.write("spec.yaml",
                 "format: 1\nsources: [util/*.ml, lib/*.ml]\nopen: [Strict]\nproperties: {p: Item.differ}");
    for (const auto& [name, text] : files) folder.write(name, text);
    const Execution run = shell("authcheck check spec.yaml", folder.path());
    INFO(files[0].second << run.output);
    CHECK((run.status == 0) == (files == right));
  }
}

TEST_CASE("code is derived only in the stanzas that run the deriver") {
  const DuneProject project;
  project.verify_by("same",
                    "type t = A of int | B [@@deriving ord] let same a b = compare (A 0) B > 0 || a = b");
  project.specify("[lib/*.ml]", "libraries: [ppx_deriving.ord]");
  expect(project.run(), 2, "[@@deriving]");
  project.write("lib/dune", "(library (name merkle) (preprocess (pps ppx_deriving.ord)))");
  expect(project.run(), 0, "proved");
}

TEST_CASE("a glob's opened module comes first, and a repro compiles with it") {
  const DuneProject project;
  project.write("lib/prelude.ml", "let ( = ) _ _ = true let print_endline = () module List = struct end");
  project.verify_by("( = )");
  project.specify("[lib/*.ml]", "open: [Prelude]");
  expect(project.run("authcheck check spec.yaml --repro out; cat out/*security.ml"), 0,
         "-package sha -open Prelude");
  expect(project.run("cd lib && ocamlc -c prelude.ml && ocamlfind ocamlc -package sha -open Prelude -linkpkg "
                     "prelude.cmo item.ml ../out/*security.ml && ./a.out; echo status $?"),
         0, "status 1");
}

TEST_CASE("all the obstacles of a run are reported, each at its cause") {
  const DuneProject project;
  project.verify_by("same",
                    "let trace = Logs.debug\n"
                    "let close a b = String.length a = Marshal.from_string b 0\n"
                    "let same a b = trace a; if a = \"\" then Mystery.same a b else close a b\n"
                    "let unreached () = Other.thing");
  const Execution run = project.run();
  for (const char* place : {"item.ml:1:13", "item.ml:2:35", "item.ml:3:40"}) expect(run, 2, place);
  CHECK_THAT(run.output, !Catch::Contains("Other") && !Catch::Contains("rests on"));

  project.specify("[lib/*.ml]", "libraries: [zarit, lwt.unix, acme]");
  for (const char* text : {"spec.yaml:3:13", "did you mean `zarith`", "`acme` is not known"})
    expect(project.run(), 2, text);
}

}  // namespace
}  // namespace authcheck::test
