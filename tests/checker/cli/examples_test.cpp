// What the project shows to its users does what it says.

#include <catch2/catch.hpp>
#include <set>

#include "checker/trusted/spec/search.h"
#include "checker/trusted/spec/spec.h"
#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using test::shell;

TEST_CASE("each example of a fault gets the verdict on its first line, and real OCaml confirms it") {
  const std::vector<fs::path> specs = find_specs({"examples/faults", "examples/libraries"}).specs;
  CHECK(specs.size() >= 9);
  for (const fs::path& spec : specs) {
    std::string hash;
    std::string verdict;
    std::string property;
    std::getline(std::ifstream(spec) >> hash >> verdict >> std::ws, property, ':');
    const test::Scratch repros;
    const test::Execution run =
        shell("authcheck check " + spec.string() + " --repro " + repros.path().string());
    INFO(run.output);
    CHECK(run.status == 1);
    CHECK_THAT(run.output, Contains(verdict + ": " + property + " of "));
    CHECK(fs::is_empty(repros.path()) == (verdict == "rejected"));
    for (const auto& repro : fs::directory_iterator(repros.path())) {
      std::vector<SourcePtr> files;
      for (const auto& source : load_spec(spec).sources) files.push_back(source.implementation);
      files.push_back(test::read_source(repro.path()));
      CHECK(test::run_with_ocamlc(files).status == 1);
    }
  }
}

struct Block {
  std::string info;  ///< What follows the opening fence.
  std::vector<std::string> lines;
};

std::vector<Block> fenced_blocks(const fs::path& page) {
  std::vector<Block> blocks;
  std::ifstream text(page);
  bool inside = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = !inside;
      if (inside) blocks.push_back({line.substr(3), {}});
    } else if (inside) {
      blocks.back().lines.push_back(line);
    }
  }
  return blocks;
}

/// Runs each `$ command`, and looks in its output for the lines below it, in order, up to any "...".
std::size_t replay_session(const Block& block, const fs::path& folder) {
  std::size_t commands = 0;
  std::string output;
  for (const std::string& line : block.lines) {
    if (line.starts_with("$ ")) {
      const test::Execution run = shell(line.substr(2), folder);
      INFO(line << "\n" << run.output);
      CHECK(run.status <= 1);
      output = run.output;
      ++commands;
    } else {
      const std::string expected = line.substr(0, line.find("..."));
      REQUIRE_THAT(output, Contains(expected));
      output.erase(0, output.find(expected) + expected.size());
    }
  }
  return commands;
}

/// A block marked `file=NAME` is written there, and one marked `console` is run.
void follow(const fs::path& page) {
  const test::Scratch folder;
  for (const char* name : {"authentikit", "examples", "specs"})
    fs::create_directory_symlink(fs::absolute(name), folder.path() / name);
  std::size_t commands = 0;
  for (const Block& block : fenced_blocks(page)) {
    if (block.info == "console") commands += replay_session(block, folder.path());
    if (const std::size_t mark = block.info.find("file="); mark != std::string::npos) {
      std::string text;
      for (const std::string& line : block.lines) text += line + "\n";
      folder.write(block.info.substr(mark + 5), text);
    }
  }
  CHECK(commands > 0);
}

TEST_CASE("the commands in the manual print what it shows") {
  const char* page = GENERATE("README.md", "docs/tutorial.md", "docs/existing.md", "docs/backends.md",
                              "docs/integration.md", "docs/baseline.md");
  INFO(page);
  follow(page);
}

/// Each run of the given letters that follows the prefix.
std::set<std::string> words_after(const std::string& prefix, const std::string& text) {
  std::set<std::string> words;
  for (std::size_t at = text.find(prefix); at != std::string::npos; at = text.find(prefix, at + 1)) {
    const std::size_t begin = at + prefix.size();
    words.insert(text.substr(begin, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_-", begin) - begin));
  }
  return words;
}

TEST_CASE("the manual, the man page and the completions know every flag") {
  const std::set<std::string> flags = words_after("--", shell("authcheck check --help").output);
  CHECK(flags.size() > 10);
  for (const char* file : {"docs/command-line.md", "share/authcheck.1", "share/completion/authcheck.bash",
                           "share/completion/authcheck.fish"}) {
    std::string text = test::read_file(file);
    std::erase(text, '\\');
    for (const std::string& flag : flags) CHECK_THAT(text, Contains("--" + flag) || Contains("-l " + flag));
  }
}

TEST_CASE("the schema and the reference know every key of a component") {
  const test::Scratch folder;
  folder.write("spec.yaml", "format: 1\ncomponents: {c: {zzz: 1}}");
  const std::string complaint = shell("authcheck check spec.yaml", folder.path()).output;
  const std::set<std::string> keys = words_after(" `", complaint.substr(complaint.find("the keys")));
  CHECK(keys.size() > 5);
  for (const std::string& key : keys) {
    CHECK_THAT(test::read_file("share/authcheck.schema.json"), Contains("\"" + key + "\": {"));
    CHECK_THAT(test::read_file("docs/spec.md"), Contains("`" + key + "`"));
  }
}

TEST_CASE("installed elsewhere, it proves its starter project with nothing on the path") {
  const test::Scratch folder;
  const test::Execution run =
      shell("'" CMAKE "' --install '" BUILD_FOLDER
            "' --prefix usr && PATH=$PWD/usr/bin && authcheck init demo && authcheck check demo",
            folder.path());
  INFO(run.output);
  CHECK(run.status == 0);
  CHECK(fs::exists(folder.path() / "usr/share/man/man1/authcheck.1"));
}

TEST_CASE("a slip in the starter project is named, with what was meant") {
  const auto [edit, message] = GENERATE(table<std::string, std::string>({
      {"s/Tree.Prover/Tre.Prover/", "did you mean `Tree`?"},
      {"s/Tree.Prover/Tree.Provr/", "did you mean `Prover`?"},
      {"s/val get/val gte/", "did you mean `get`?"},
      {"s/Verifier.digest/Verifier.digets/", "did you mean `digest`?"},
      {"s/match read proof/print_newline (); &/", "outside the supported OCaml: output"},
  }));
  const test::Scratch folder;
  const test::Execution run = shell(
      "authcheck init . && sed -i '" + edit + "' spec.yaml tree.ml && authcheck check .", folder.path());
  CHECK(run.status == 2);
  CHECK_THAT(run.output, Contains(message));
}

TEST_CASE("a result that was passed over is bad input, and no wrong answer") {
  const test::Scratch folder;
  folder.write("a.ml", "let n = print_newline (); 1 let f () = Some n");
  folder.write("spec.yaml",
               "{format: 1, sources: a.ml, components: {c: {interface: 'val f : unit -> int option', "
               "prover: A, verifier: A, ideal: struct let f () = Some 1 end}}}");
  const std::string command = GENERATE("check spec.yaml", "run spec.yaml 'return (C.f ())'");
  const test::Execution run = shell("authcheck " + command, folder.path());
  INFO(run.output);
  CHECK(run.status == 2);
  CHECK_THAT(run.output, Contains("outside the supported OCaml: output"));
}

TEST_CASE("code that allocates without end is unknown, and none can touch a file") {
  const auto [code, status] = GENERATE(table<std::string, int>({
      {R"(let rec grow s = grow (s ^ s) in grow "a")", 3},
      {"let rec grow l = grow (l @ l) in grow [ 1 ]", 3},
      {R"(close_out (open_out "touched"); 1)", 2},
  }));
  const test::Scratch folder;
  folder.write("a.ml", "let f () = " + code);
  folder.write("spec.yaml",
               "{format: 1, sources: a.ml, components: {c: {interface: 'val f : unit -> int', verifier: A, "
               "ideal: A}}}");
  const test::Execution run = shell("authcheck check spec.yaml", folder.path());
  INFO(run.output);
  CHECK(run.status == status);
  CHECK_THAT(run.output, !Contains("ran out"));
  CHECK_FALSE(fs::exists(folder.path() / "touched"));
}

TEST_CASE("every spec in specs/ is proved") {
  const test::Execution run = shell("authcheck check specs");
  INFO(run.output);
  CHECK(run.status == 0);
}

TEST_CASE("--explain shows the lemmas") {
  expect(shell("authcheck check tests/checker/search/styles/batch.yaml --explain"), 0,
         "lemma, by induction on depth t:");
}

}  // namespace
}  // namespace authcheck::checker
