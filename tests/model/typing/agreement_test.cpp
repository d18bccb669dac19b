// Inference against the real compiler, on valid programs and on seeded mutants of them.
#include <fmt/format.h>
#include <unistd.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <regex>
#include <set>

#include "model/syntax/parser.h"
#include "model/typing/units.h"
#include "tests/real_ocaml.h"

namespace authcheck::typing {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> originals() {
  std::vector<std::string> programs;
  const std::string features = test::read_source("tests/model/typing/features.ml")->text;
  for (std::size_t start = features.find("\n\n"); start != std::string::npos;) {
    const std::size_t end = features.find("\n\n", start + 2);
    programs.push_back(features.substr(start, end - start));
    start = end;
  }
  for (const char* name : {"merkle_tree", "search_tree", "red_black", "skip_list"}) {
    programs.push_back(test::read_source(fmt::format("examples/structures/{}.ml", name))->text);
  }
  return programs;
}

/// Replaces one word or literal by another of its kind from the same program, or drops it.
std::string mutate(const std::string& program, std::mt19937& random) {
  static const std::regex word(R"([`'~?]?[A-Za-z_]\w*'?|\d+|"[^"\n]*")");
  static const std::set<std::string> keywords{"let", "in",   "match", "with",   "function", "fun",
                                              "if",  "then", "else",  "module", "struct",   "sig",
                                              "end", "type", "of",    "val",    "and"};
  std::vector<std::smatch> words;
  for (auto one = std::sregex_iterator(program.begin(), program.end(), word); one != std::sregex_iterator();
       ++one) {
    if (!keywords.contains(one->str())) words.push_back(*one);
  }
  const auto kind = [](const std::string& text) {
    return std::isupper(text[0]) != 0 ? 'A' : std::ispunct(text[0]) != 0 && text[0] != '"' ? text[0] : 'a';
  };
  const std::smatch& target = words[random() % words.size()];
  std::string replacement;
  if (random() % 6 != 0) {
    do {
      replacement = words[random() % words.size()].str();
    } while (kind(replacement) != kind(target.str()));
  }
  return std::string(program).replace(target.position(), target.length(), replacement);
}

bool parses(const std::string& program) {
  try {
    syntax::parse_structure(*test::source("p.ml", program));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// What `ocamlc` says of each program: nothing if it is valid.
std::vector<std::string> ask_ocamlc(const std::vector<std::string>& programs) {
  const fs::path folder = fs::temp_directory_path() / fmt::format("authcheck-typing-{}", getpid());
  fs::create_directories(folder);
  fs::copy_file("authentikit/kit.ml", folder / "kit.ml");
  for (std::size_t i = 0; i < programs.size(); ++i)
    std::ofstream(folder / fmt::format("p{}.ml", i)) << programs[i];
  const std::string command = fmt::format(
      "cd '{}' && ocamlfind ocamlc -package sha -c kit.ml && "
      "for p in p*.ml; do ocamlc -w -a -alert -all -stop-after typing -c $p 2> $p.out; done; true",
      folder.string());
  REQUIRE(std::system(command.c_str()) == 0);
  std::vector<std::string> answers;
  for (std::size_t i = 0; i < programs.size(); ++i)
    answers.push_back(test::read_source(folder / fmt::format("p{}.ml.out", i))->text);
  fs::remove_all(folder);
  return answers;
}

int setting(const char* name, int otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoi(text) : otherwise;
}

TEST_CASE("inference accepts and rejects what ocamlc does") {
  std::mt19937 random(setting("AUTHCHECK_SEED", 1));
  std::vector<std::string> programs = originals();
  const std::size_t valid = programs.size();
  std::set<std::string> seen(programs.begin(), programs.end());
  while (std::ssize(programs) < setting("AUTHCHECK_PROGRAMS", 500)) {
    std::string mutant = mutate(programs[random() % valid], random);
    if (seen.insert(mutant).second && parses(mutant)) programs.push_back(std::move(mutant));
  }
  const std::vector<std::string> answers = ask_ocamlc(programs);

  Loader loader;
  loader.add_file(test::read_source("authentikit/kit.ml"));
  loader.add_file(test::source("models.ml", "(* So that both worlds have them: Digest, Map, Sha256. *)"));
  Units transparent = loader.units().transparent();
  int accepted = 0;
  int rejected = 0;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    INFO(programs[i] << "\nocamlc: " << answers[i]);
    const std::size_t guesses = loader.units().world().types.guesses();
    std::string objection;
    try {
      const LoadedModule module = loader.add_file(test::source(fmt::format("p{}.ml", i), programs[i]));
      // A mutant such as `List.foo` is outside the supported OCaml, and is refused only if it is run.
      if (i >= valid && (loader.units().world().types.guesses() != guesses ||
                         answers[i].find("Unbound module") != std::string::npos))
        continue;
      const std::size_t before = transparent.world().types.guesses();
      transparent.add(loader.units().text(module.unit));
      CHECK(transparent.world().types.guesses() - before == loader.units().world().types.guesses() - guesses);
    } catch (const InputError& error) {
      objection = to_string(error.location()) + ": " + error.what();
    }
    INFO("authcheck: " << objection);
    CHECK(objection.empty() == answers[i].empty());
    CHECK((objection.empty() || i >= valid));
    ++(objection.empty() ? accepted : rejected);
  }
  INFO(accepted << " accepted, " << rejected << " rejected");
  CHECK(accepted >= 50);
  CHECK(rejected >= 300);
}

}  // namespace
}  // namespace authcheck::typing
