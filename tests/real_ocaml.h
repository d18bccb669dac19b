// Sources for tests, and the real compiler as their oracle.
#pragma once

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

/// Compiles the files in order with `ocamlfind ocamlc -package sha`, and runs them. Throws if they do not
/// compile.
Execution run_with_ocamlc(const std::vector<SourcePtr>& files);

}  // namespace authcheck::test
