// Runs commands as a user would, with the program that was built first on the path.
#pragma once

#include <sys/wait.h>

#include <catch2/catch.hpp>
#include <cstdlib>
#include <string>

#include "tests/real_ocaml.h"
#include "tests/scratch.h"

namespace authcheck::test {

/// The output is that of both streams. `$PROJECT` is the project's root. Each script starts with an empty
/// cache of its own.
inline Execution shell(const std::string& script, const std::filesystem::path& folder = ".") {
  const Scratch own;
  const std::filesystem::path file =
      own.write("script", "export XDG_CACHE_HOME='" + own.path().string() +
                              "'\nPATH='" BUILD_FOLDER "':$PATH PROJECT=$PWD\ncd '" + folder.string() +
                              "' || exit\n" + script);
  const int status = std::system(("bash " + file.string() + " >" + file.string() + ".out 2>&1").c_str());
  return {WEXITSTATUS(status), read_file(file.string() + ".out")};
}

inline void expect(const Execution& run, int status, const std::string& text) {
  INFO(run.output);
  CHECK(run.status == status);
  CHECK_THAT(run.output, Catch::Contains(text));
}

}  // namespace authcheck::test
