#include "model/prelude/prelude.h"

#include <string>

namespace authcheck::prelude {
namespace {

std::shared_ptr<const Source> builtin(std::string path, std::string text) {
  return std::make_shared<const Source>(
      Source{.path = std::move(path), .text = std::move(text), .builtin = true});
}

}  // namespace

std::shared_ptr<const Source> stdlib() {
  return builtin("stdlib.ml",
#include "embedded/stdlib.inc"
  );
}

std::shared_ptr<const Source> plain_backend() {
  return builtin("plain_backend.ml",
#include "embedded/plain_backend.inc"
  );
}

}  // namespace authcheck::prelude
