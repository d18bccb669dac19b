// Sources for tests, and the real compiler as their oracle.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/loader.h"

namespace authcheck::test {

SourcePtr source(std::string path, std::string text);
/// The path is from the project's root. Throws if there is no such file.
SourcePtr read_source(const std::string& path);

struct Execution {
  int status;
  std::string output;
};

/// A command that runs `ocamlc`. By default it is the system's, with the package `sha`.
struct Compiler {
  std::string command = "ocamlfind ocamlc -package sha -linkpkg";
};

/// The system's, with each modelled package that Debian has.
inline const Compiler kWithLibraries{
    "ocamlfind ocamlc -package sha,base64,cryptokit,cstruct,hex,mirage-crypto,zarith -linkpkg"};

/// Names each modelled package.
Build with_libraries(Releases releases = {});

/// The one that is installed under the folder `$AUTHCHECK_OTHER_OCAML`, which need have no package. Without
/// one, it prints that the test is skipped.
std::optional<Compiler> other_compiler();

Release release_of(const Compiler& compiler);

/// Compiles the files in order, and runs them. Throws if they do not compile.
Execution run_with_ocamlc(const std::vector<SourcePtr>& files, const Compiler& compiler = {});

/// What `ocamlc -i` prints for the file. Throws if it does not compile.
std::string interface_of(const SourcePtr& file, const Compiler& compiler);

}  // namespace authcheck::test
