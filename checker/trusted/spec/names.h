// How OCaml names files, modules and values.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace authcheck::checker {

/// Whether its extension is that of a file from which dune makes a module.
bool is_ocaml_file(const std::filesystem::path& file);

/// `.` for a bare name.
std::filesystem::path folder_of(const std::filesystem::path& file);

/// `Foo` for `lib/foo.ml`. It may be no valid name.
std::string module_of(const std::filesystem::path& file);

bool is_module_name(std::string_view name);

/// A dotted path as OCaml reads it, with an operator in parentheses: `Tree.( *> )`.
std::string as_value_path(std::string_view path);

}  // namespace authcheck::checker
