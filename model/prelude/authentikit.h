// The files of the OCaml library `authentikit`, as this authcheck was built with them.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/source.h"

namespace authcheck::prelude {

struct EmbeddedFile {
  std::string_view path;  ///< From the folder that was embedded.
  std::string_view text;
};

/// The whole package. Each module comes after those that it uses.
std::span<const EmbeddedFile> authentikit_files();

/// The text of one of them. Throws `std::out_of_range`.
std::string authentikit_text(std::string_view path);

/// Stands for a folder in the paths of the following.
inline constexpr std::string_view kOwnAuthentikit = "<authentikit>/";

/// Its `.ml` files. They are checked like a user's code, so they are not `builtin`.
std::vector<std::shared_ptr<const Source>> authentikit_modules();

}  // namespace authcheck::prelude
