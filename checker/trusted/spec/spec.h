// From a YAML file to the OCaml texts that it names, with every key and shape checked.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "checker/trusted/spec/text_file.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

inline constexpr std::array kSpecKeys{"format",     "sources", "libraries",  "open",    "ocaml",
                                      "hashes",     "backend", "components", "clients", "proofs",
                                      "properties", "hints",   "max_length"};

/// Reads the spec and its sources. Throws `InputError`.
obligations::SpecText load_spec(const std::filesystem::path& path);

/// The text of a spec, with bare line feeds. Throws `InputError`.
Source read_spec(const std::filesystem::path& path);

/// As `load_spec`, for a text that need not be saved. Throws `InputError`.
obligations::SpecText load_spec_text(const Source& source);

/// Adds a file of hints, unless the spec has it. Throws `InputError` at `named_at`.
void add_hints(obligations::SpecText& spec, const std::filesystem::path& file, const Location& named_at);

/// What a spec's verdict depends on, beside its own text.
struct SpecInputs {
  std::vector<std::filesystem::path>
      sources;  ///< With the hints, each `.mli` and `dune`. Some may not exist.
  std::vector<std::string> unlisted;
};

/// As far as the spec can be read.
SpecInputs inputs_of_spec(const std::filesystem::path& path);

/// A place in a spec's OCaml knows that OCaml alone. This gives it the whole line of YAML around it.
Location with_whole_line(Location location, const std::filesystem::path& spec);

}  // namespace authcheck::checker
