// Brings the code of `[@@deriving eq, ord]` into a world.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "model/typing/environment.h"

namespace authcheck::typing {

/// Calls `define` with the text as a source that stands at `item`, and with the scope in which to read it.
/// If there is no text, or `define` finds it invalid, the derived names stay as they were: without a meaning.
void with_derived(Environment env, const std::optional<std::string>& text, Place item,
                  const std::function<void(const Environment&, const Source&)>& define);

}  // namespace authcheck::typing
