#include "model/prelude/libraries.h"

#include <algorithm>
#include <cctype>
#include <string>

#include "model/prelude/authentikit.h"

namespace authcheck::prelude {

std::span<const Library> libraries() {
  static const std::vector<Library> all{
      {"ordered.ml", {"Map", "Set"}},
      {"digest.ml", {"Digest"}},
      {"sha.ml",
       {"Sha256", "Sha512", "Sha1"},
       "sha is 1.15.4 or later, and gets less than 2 GiB in one call"},
      {"digestif.ml",
       {"Digestif"},
       "digestif behaves as its version 1.3 does, and gets less than 2 GiB in one call"},
      {"mirage_crypto.ml",
       {"Mirage_crypto"},
       "mirage-crypto behaves as its version 0.10 does, and gets less than 2 GiB in one call"},
      {"cryptokit.ml",
       {"Cryptokit"},
       "cryptokit behaves as its version 1.18 does, and gets less than 2 GiB in one call"},
      {"cstruct.ml", {"Cstruct"}, "cstruct behaves as its version 6.1 does"},
      {"hex.ml", {"Hex"}, "hex behaves as its version 1.5 does"},
      {"base64.ml", {"Base64"}, "base64 behaves as its version 3.5 does"},
      {"zarith.ml", {"Z"}, "zarith behaves as its version 1.12 does"},
      {"authcheck.ml",
       {"Authcheck"},
       "what takes the place of Authcheck.hash is a pure, total function to 32 bytes"},
  };
  return all;
}

bool Library::is_named_in(std::string_view text) const {
  const auto is_in_name = [&](std::size_t at) {
    return at < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_' || text[at] == '\'');
  };
  return std::ranges::any_of(modules, [&](std::string_view name) {
    for (std::size_t at = text.find(name); at != std::string_view::npos; at = text.find(name, at + 1)) {
      if (!is_in_name(at - 1) && !is_in_name(at + name.size())) return true;
    }
    return false;
  });
}

std::shared_ptr<const Source> Library::source() const {
  static const std::vector<EmbeddedFile> files{
#include "embedded/libraries.inc"
  };
  const std::string_view text = std::ranges::find(files, file, &EmbeddedFile::path)->text;
  return std::make_shared<const Source>(
      Source{.path = "libraries/" + std::string(file), .text = std::string(text), .builtin = true});
}

const Library* library_of(std::string_view module) {
  const auto all = libraries();
  const auto found = std::ranges::find_if(
      all, [&](const Library& one) { return std::ranges::count(one.modules, module) != 0; });
  return found == all.end() ? nullptr : &*found;
}

}  // namespace authcheck::prelude
