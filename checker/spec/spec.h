// From a YAML file to the OCaml texts that it names, with every key and shape checked.
#pragma once

#include <filesystem>
#include <vector>

#include "checker/spec/text_file.h"
#include "obligations/resolve/spec_text.h"

namespace authcheck::checker {

/// Reads the spec and its sources. Throws `InputError`.
obligations::SpecText load_spec(const std::filesystem::path& path);

/// Whether a YAML file is meant as a spec, valid or not: it has at least two of a spec's top-level keys.
bool is_meant_as_spec(const std::filesystem::path& path);

/// The files on which a spec's verdict depends, itself included, as far as it can be read. Some may not
/// exist.
std::vector<std::filesystem::path> files_of_spec(const std::filesystem::path& path);

/// A place in a spec's OCaml knows that OCaml alone. This gives it the whole line of YAML around it.
Location with_whole_line(Location location, const std::filesystem::path& spec);

}  // namespace authcheck::checker
