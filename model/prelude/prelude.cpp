#include "model/prelude/prelude.h"

#include <fmt/format.h>

#include <string>

#include "model/prelude/authentikit.h"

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
                 fmt::format("module Kit = struct\n{}end\n\nmodule Wire = struct\n{}end\n\n"
                             "module Ideal = struct\n{}end\n\n{}",
                             authentikit_text("kit.ml"), authentikit_text("wire.ml"),
                             authentikit_text("ideal.ml"), authentikit_text("plain.ml")));
}

}  // namespace authcheck::prelude
