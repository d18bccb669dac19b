#include "tests/real_ocaml.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace authcheck::test {

namespace fs = std::filesystem;

SourcePtr source(std::string path, std::string text) {
  return std::make_shared<const Source>(Source{.path = std::move(path), .text = std::move(text)});
}

SourcePtr read_source(const std::string& path) {
  const std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return source(path, text.str());
}

Execution run_with_ocamlc(const std::vector<SourcePtr>& files) {
  const fs::path folder = fs::temp_directory_path() / ("authcheck-ocamlc-" + std::to_string(getpid()));
  fs::create_directories(folder);
  const auto execute = [&](const std::string& command) {
    const int status = std::system(("cd '" + folder.string() + "' && " + command + " > output 2>&1").c_str());
    return Execution{.status = WEXITSTATUS(status), .output = read_source(folder / "output")->text};
  };
  std::string compile = "ocamlfind ocamlc -w -a -package sha -linkpkg -o program";
  for (const SourcePtr& file : files) {
    const fs::path name = fs::path(file->path).filename();
    std::ofstream(folder / name) << file->text;
    compile += " " + name.string();
  }
  const Execution compiled = execute(compile);
  Execution ran = compiled.status == 0 ? execute("timeout 60 ./program") : compiled;
  fs::remove_all(folder);
  if (compiled.status != 0) throw std::runtime_error("ocamlc failed: " + compiled.output);
  return ran;
}

}  // namespace authcheck::test
