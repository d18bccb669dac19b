// The models that are read only if a text names one of their modules: other libraries, and the larger
// parts of the standard one.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "model/base/source.h"

namespace authcheck::prelude {

struct Library {
  std::string_view file;  ///< In `libraries/`.
  std::vector<std::string_view> modules;
  std::string_view assumption;  ///< Of a proof about sources that use it. It may be empty.

  /// Whether a module's name is a word of the text, in a comment or not.
  [[nodiscard]] bool is_named_in(std::string_view text) const;
  [[nodiscard]] std::shared_ptr<const Source> source() const;
};

std::span<const Library> libraries();

/// Null if the module is no library's.
const Library* library_of(std::string_view module);

}  // namespace authcheck::prelude
