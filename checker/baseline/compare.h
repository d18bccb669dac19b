// What a run has lost and gained against a baseline.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "checker/baseline/snapshot.h"

namespace authcheck::checker::baseline {

/// What a run was to check. Of the rest, nothing is gone just because it is not in the run.
struct Extent {
  std::set<std::string> named;    ///< All the specs, with those of other shards, by their names in the file.
  std::set<std::string> checked;  ///< Those of this shard.
  std::vector<std::string> only;  ///< As for `--only`.
};

/// `file` is the path of `before`.
Comparison compare(const Baseline& before, const Snapshot& now, const Extent& extent,
                   const std::string& file);

}  // namespace authcheck::checker::baseline
