// `--baseline` and `--update-baseline`
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "checker/baseline/snapshot.h"
#include "checker/cli/check_command.h"

namespace authcheck::checker {

class Gate {
 public:
  /// Reads the baseline, and takes the inventory of the specs of all shards. It comes before the check, so
  /// that an edit in between leaves an older meaning on record, and fails the next run. Throws `InputError`.
  Gate(const CheckCommand& command, std::vector<std::filesystem::path> specs,
       const std::shared_ptr<ParseCache>& parses);

  /// Adds the comparison to the result of checking `shard`, and writes the file if the command asks for that
  /// and nothing is at fault. Throws `InputError`.
  void judge(const std::vector<std::filesystem::path>& shard, RunResult& result) const;

 private:
  const CheckCommand& command_;
  std::vector<std::filesystem::path> specs_;
  std::optional<baseline::Baseline> before_;  ///< Nothing if the file is yet to be written.
  std::map<std::string, Diagnostic> errors_;  ///< Of the specs that have no inventory.
  baseline::Inventories inventories_;
};

}  // namespace authcheck::checker
