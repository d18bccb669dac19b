// A run in the terms of a baseline, with the places that the file leaves out.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "checker/baseline/file.h"
#include "checker/baseline/inventory.h"
#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker::baseline {

/// Of all the specs that were named, also those of other shards, by their paths as given.
using Inventories = std::map<std::string, Inventory>;

struct Snapshot {
  Baseline records;
  /// By spec, and then by the name of an obligation, a meaning or a function. The spec's own has no name.
  std::map<std::string, std::map<std::string, Location>> places;
};

/// The name of a spec in the baseline `file`. It does not depend on the working directory.
std::string name_in(const std::filesystem::path& file, const std::filesystem::path& spec);

/// Whatever is not proved stands as unknown in it. A spec with an error is left out.
Snapshot snapshot_of(const RunResult& run, const Inventories& inventories, const std::filesystem::path& file);

/// For `Comparison::listed`: those that are open no further than `allowed`, the text of `file`, says.
std::set<std::pair<std::string, std::string>> listed_in(const Baseline& allowed, const RunResult& run,
                                                        const std::filesystem::path& file);

}  // namespace authcheck::checker::baseline
