// The files of the OCaml library `authentikit`, as this authcheck was built with them.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace authcheck::prelude {

struct EmbeddedFile {
  std::string_view path;  ///< From the folder that was embedded.
  std::string_view text;
};

/// The whole package. Each module comes after those that it uses.
std::span<const EmbeddedFile> authentikit_files();

/// The text of one of them. Throws `std::out_of_range`.
std::string authentikit_text(std::string_view path);

}  // namespace authcheck::prelude
