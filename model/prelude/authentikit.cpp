#include "model/prelude/authentikit.h"

#include <stdexcept>
#include <vector>

namespace authcheck::prelude {

std::span<const EmbeddedFile> authentikit_files() {
  static const std::vector<EmbeddedFile> files{
#include "embedded/authentikit.inc"
  };
  return files;
}

std::string authentikit_text(std::string_view path) {
  for (const EmbeddedFile& file : authentikit_files()) {
    if (file.path == path) return std::string(file.text);
  }
  throw std::out_of_range("authentikit has no file " + std::string(path));
}

}  // namespace authcheck::prelude
