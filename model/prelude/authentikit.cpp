#include "model/prelude/authentikit.h"

#include <stdexcept>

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

std::vector<std::shared_ptr<const Source>> authentikit_modules() {
  std::vector<std::shared_ptr<const Source>> modules;
  for (const auto& [path, text] : authentikit_files()) {
    if (path.ends_with(".ml"))
      modules.push_back(std::make_shared<const Source>(
          Source{std::string(kOwnAuthentikit).append(path), std::string(text)}));
  }
  return modules;
}

}  // namespace authcheck::prelude
