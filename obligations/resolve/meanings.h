// What the abstract types of the libraries range over: an array over lists, a `Sha256.t` over 32 bytes.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>

#include "model/loader.h"
#include "model/typing/types.h"
#include "obligations/relation/type.h"

namespace authcheck::obligations {

class Meanings {
 public:
  struct Range {
    typing::Type* type;  ///< Of what the values mean.
    std::size_t width;   ///< If that is a string of a fixed length.
    std::shared_ptr<const Conversion> conversion;
  };

  explicit Meanings(Loader& loader) : loader_(loader) {}

  /// Nothing if the type, which is expanded and has a name, is none of those. It may add a unit.
  std::optional<Range> range_of(const typing::Type& type);

 private:
  Loader& loader_;
  std::map<const typing::Declaration*, std::shared_ptr<const Conversion>> loaded_;
};

}  // namespace authcheck::obligations
