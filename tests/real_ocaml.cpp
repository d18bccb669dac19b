#include "tests/real_ocaml.h"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace authcheck::test {
namespace {

namespace fs = std::filesystem;

/// A folder of its own with copies of the files, for as long as it lives.
class Workbench {
 public:
  explicit Workbench(const std::vector<SourcePtr>& files) {
    fs::create_directories(folder_);
    for (const SourcePtr& file : files) {
      const fs::path name = fs::path(file->path).filename();
      std::ofstream(folder_ / name) << file->text;
      names_ += " " + name.string();
    }
  }
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;
  ~Workbench() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }

  [[nodiscard]] Execution execute(const std::string& command) const {
    const int status =
        std::system(("cd '" + folder_.string() + "' && " + command + " > output 2>&1").c_str());
    return {.status = WEXITSTATUS(status), .output = read_source(folder_ / "output")->text};
  }

  /// Returns what the compiler prints.
  std::string compile(const Compiler& compiler,
                      const std::string& flags) const {  // NOLINT(modernize-use-nodiscard)
    const Execution compiled = execute(compiler.command + " -w -a " + flags + names_);
    if (compiled.status != 0) throw std::runtime_error("ocamlc failed: " + compiled.output);
    return compiled.output;
  }

 private:
  fs::path folder_ = fs::temp_directory_path() / ("authcheck-ocamlc-" + std::to_string(getpid()));
  std::string names_;
};

}  // namespace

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

Build with_libraries(Releases releases) {
  Build build{.releases = releases};
  for (const char* name : {"base64", "cryptokit", "cstruct", "digestif", "hex", "mirage-crypto", "zarith"})
    build.libraries.push_back(source("spec.yaml", name));
  return build;
}

std::optional<Compiler> other_compiler() {
  const char* folder = std::getenv("AUTHCHECK_OTHER_OCAML");  // NOLINT(concurrency-mt-unsafe)
  if (folder == nullptr || *folder == '\0') {
    std::cout << "Skipped: AUTHCHECK_OTHER_OCAML names no installation of OCaml 5.3.\n";
    return std::nullopt;
  }
  // conda-forge's compiler looks for its library where it was built, unless it is told.
  const std::string root = fs::absolute(folder);
  return Compiler{"OCAML_PREFIX='" + root + "' OCAMLLIB='" + root + "/lib/ocaml' PATH='" + root +
                  "/bin':\"$PATH\" '" + root + "/bin/ocamlc'"};
}

Release release_of(const Compiler& compiler) {
  std::istringstream version(Workbench({}).compile(compiler, "-version"));
  Release release;
  char dot = 0;
  version >> release.major >> dot >> release.minor;
  return release;
}

Execution run_with_ocamlc(const std::vector<SourcePtr>& files, const Compiler& compiler) {
  const Workbench bench(files);
  bench.compile(compiler, "-o program");
  return bench.execute("timeout 60 ./program");
}

std::string interface_of(const SourcePtr& file, const Compiler& compiler) {
  return Workbench({file}).compile(compiler, "-i");
}

}  // namespace authcheck::test
