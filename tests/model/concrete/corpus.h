// OCaml programs whose results real OCaml gives, to which each evaluator is held.
//
// A program defines `cases`, a list of functions from `unit`; `programs/check.ml` has the helpers to write
// them. A result is compared as its *layout*: a numeral, a string in hexadecimal between quotes, `(TAG FIELD
// ...)` for a block, or the name of an exception. A variant or an exception with arguments is a block of tag
// 0 that starts with the hash or the name.
#pragma once

#include <string>
#include <vector>

#include "model/core/expr.h"
#include "tests/real_ocaml.h"

namespace authcheck::test {

struct Sample {
  std::string name;
  core::Symbol cases;
  std::vector<std::string> expected;  ///< The layout of each case's result under `ocamlc`.
};

struct Corpus {
  core::Program program;
  std::vector<Sample> samples;
};

/// A file of `programs/`.
SourcePtr program_named(const std::string& name);

/// Those that mean the same under every release, and need no library.
std::vector<SourcePtr> written_programs();

/// Loads the programs for the releases, and runs them with the compiler. Throws if that fails.
Corpus make_corpus(const std::vector<SourcePtr>& programs, const Compiler& compiler, Releases releases = {});

/// Empty if the layouts are equal, and else both of them around their first difference.
std::string difference(const std::string& expected, const std::string& actual);

}  // namespace authcheck::test
