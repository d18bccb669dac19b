// The premise of a lemma about one function alone.
#pragma once

#include "checker/search/loops/loops.h"
#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

/// A pattern that the call fits. Of its arguments it keeps the lengths of digests, which may decide that of
/// one which comes out, and how far its counters are from their ends. Two such patterns with the same facts
/// are the same.
Pattern general_call(Path& path, Loops& loops, const Call& call);

}  // namespace authcheck::checker::search
