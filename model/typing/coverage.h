// Whether patterns cover every value, and what that says about polymorphic variant types.
#pragma once

#include <vector>

#include "model/typing/tree.h"
#include "model/typing/types.h"

namespace authcheck::typing {

/// False if in doubt.
bool covers_all(Types& types, const std::vector<tree::PatternPtr>& patterns);

/// Closes each polymorphic variant type for which a further tag would find no pattern.
void close_rows(Types& types, const std::vector<tree::PatternPtr>& patterns);

bool reads_mutable(const tree::PatternPtr& pattern);

/// Whether it makes no difference when a value is matched against the pattern.
bool is_timeless(Types& types, const tree::PatternPtr& pattern);

}  // namespace authcheck::typing
