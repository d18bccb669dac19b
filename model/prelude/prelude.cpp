#include "model/prelude/prelude.h"

#include <fmt/format.h>

#include <string>

namespace authcheck::prelude {
namespace {

std::shared_ptr<const Source> builtin(std::string path, std::string text) {
  return std::make_shared<const Source>(
      Source{.path = std::move(path), .text = std::move(text), .builtin = true});
}

}  // namespace

std::shared_ptr<const Source> stdlib(Releases releases) {
  const std::string range =
      fmt::format("open struct let oldest = ({}, {}) let newest = ({}, {}) end ", releases.oldest.major,
                  releases.oldest.minor, releases.newest.major, releases.newest.minor);
  return builtin("stdlib.ml", range +
#include "embedded/stdlib.inc"
  );
}

std::shared_ptr<const Source> plain_backend() {
  return builtin("plain_backend.ml",
#include "embedded/plain_backend.inc"
  );
}

}  // namespace authcheck::prelude
