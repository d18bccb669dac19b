// Whether a side's own version of a type is laid out as the interface's.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "obligations/resolve/interface.h"

namespace authcheck::obligations {

/// It is lenient where a side may differ: at `auth` and `m`, and where it has sealed a type or left it
/// polymorphic. What such code does with a value is for the proof of safety to judge.
class Conformance {
 public:
  Conformance(typing::Types& types, Abstract abstract) : types_(types), abstract_(abstract) {}

  /// How `actual` departs from `formal`, if it does.
  std::optional<std::string> difference(typing::Type* formal, typing::Type* actual);

 private:
  bool fits(typing::Type* formal, typing::Type* actual);
  bool fits_row(const typing::Type& formal, const typing::Type& actual);
  bool fits_named(const typing::Type& formal, const typing::Type& actual);

  typing::Types& types_;
  Abstract abstract_;
  std::set<std::pair<const void*, const void*>> assumed_;
  std::optional<std::string> innermost_;
};

}  // namespace authcheck::obligations
