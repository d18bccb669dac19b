#include "tests/model/concrete/corpus.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <sstream>
#include <stdexcept>

namespace authcheck::test {
namespace {

std::string module_of(const std::string& path) {
  std::string name = path.substr(path.rfind('/') + 1);
  name[0] = static_cast<char>(std::toupper(name[0]));
  return name.substr(0, name.rfind('.'));
}

/// The lines that real OCaml prints for each program.
std::vector<std::vector<std::string>> ask_ocaml(const std::vector<SourcePtr>& programs,
                                                const Compiler& compiler) {
  std::vector<SourcePtr> files{program_named("check.ml"), program_named("print_layout.ml")};
  std::string main;
  for (const SourcePtr& program : programs) {
    files.push_back(program);
    main += fmt::format("let () = print_newline (); Print_layout.all {}.cases\n", module_of(program->path));
  }
  files.push_back(source("main.ml", main));
  const Execution execution = run_with_ocamlc(files, compiler);
  if (execution.status != 0) throw std::runtime_error("the corpus fails under ocamlc");

  std::istringstream output(execution.output);
  std::vector<std::vector<std::string>> lines;
  for (std::string line; std::getline(output, line);) {
    if (line.empty()) {
      lines.emplace_back();
    } else {
      lines.back().push_back(line);
    }
  }
  return lines;
}

}  // namespace

SourcePtr program_named(const std::string& name) {
  return read_source("tests/model/concrete/programs/" + name);
}

std::vector<SourcePtr> written_programs() {
  return {program_named("basics.ml"),     program_named("lists.ml"),    program_named("text.ml"),
          program_named("tables.ml"),     program_named("language.ml"), program_named("corners.ml"),
          program_named("parameters.ml"), program_named("limits.ml"),   program_named("everyday.ml"),
          program_named("ambiguous.ml")};
}

Corpus make_corpus(const std::vector<SourcePtr>& programs, const Compiler& compiler, Releases releases) {
  const std::vector<std::vector<std::string>> expected = ask_ocaml(programs, compiler);
  Loader loader(nullptr, with_libraries(releases));
  loader.add_file(program_named("check.ml"));
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < programs.size(); ++i) {
    const std::optional<core::Symbol> cases = loader.find(loader.add_file(programs[i]), "cases");
    if (!cases) throw std::runtime_error(programs[i]->path + " has no cases");
    samples.push_back({.name = programs[i]->path, .cases = *cases, .expected = expected.at(i)});
  }
  return {.program = loader.program(), .samples = std::move(samples)};
}

std::string difference(const std::string& expected, const std::string& actual) {
  if (expected == actual) return "";
  constexpr std::size_t kContext = 120;
  const std::size_t first = std::ranges::mismatch(expected, actual).in1 - expected.begin();
  const std::size_t start = first - std::min(first, kContext);
  return fmt::format("OCaml: {}\nhere:  {}", expected.substr(start, 2 * kContext),
                     actual.substr(start, 2 * kContext));
}

}  // namespace authcheck::test
