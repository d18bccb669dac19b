// The order in which sources are compiled and run: as they are listed, but each after those that it needs.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "model/syntax/ast.h"
#include "model/typing/units.h"

namespace authcheck {

/// Checks a source, or throws `typing::Awaited` for one of the others, which are yet to come. Before the last
/// try it may throw `InputError` too, and is then tried again with one more module opened.
using SourceCheck = std::function<void(const typing::UnitText& text,
                                       const std::vector<typing::Member>& others, bool is_last_try)>;

/// Inference alone knows whether a name means another source, so each is tried until it awaits none.
/// The texts after the first `listed` are dune's wrappers. Each of `opens` is added to the texts that come
/// after the source of its own module. Throws `InputError` if sources need each other.
void in_order_of_need(const std::vector<typing::UnitText>& texts, std::size_t listed,
                      const std::vector<syntax::ModulePtr>& opens, const SourceCheck& check);

}  // namespace authcheck
