// Runs small programs of several files.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "model/base/obstacles.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "tests/real_ocaml.h"

namespace authcheck {

using Files = std::vector<std::pair<std::string, std::string>>;

/// The value of `A.main`, or the errors on the way to it.
inline std::string main_of(const Files& texts, const Build& build = {}) {
  std::vector<SourceFile> files;
  for (const auto& [path, text] : texts) files.push_back({test::source(path, text)});
  try {
    Loader loader(nullptr, build);
    loader.add_files(files);
    const core::Symbol main = loader.add_value(test::source("spec", "A.main"));
    return concrete::show(concrete::Machine(loader.program()).lookup(main));
  } catch (const InputError& error) {
    std::string text;
    for (const InputError& one : obstacles_in(error))
      text += (text.empty() ? "" : "\n") + to_string(one.location()) + ": " + one.what();
    return text;
  }
}

inline std::string main_in(const std::string& text, const Build& build = {}) {
  return main_of({{"a.ml", text}}, build);
}

inline Build with_library(const std::string& name) { return {.libraries = {test::source("spec", name)}}; }

}  // namespace authcheck
