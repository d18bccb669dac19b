// `authcheck check` and `authcheck replay`
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "checker/driver/check.h"

namespace authcheck::checker {

struct CheckCommand {
  std::vector<std::string> paths;
  CheckOptions options;
  std::size_t jobs = 1;
  double timeout_seconds = 600;
  std::size_t shard = 1;  ///< From 1 to `shards`.
  std::size_t shards = 1;
  bool cross_check = false;
  bool no_cache = false;
  std::string cache_folder;  ///< If empty, the user's own.
  std::string baseline;      ///< If empty, there is none.
  bool update_baseline = false;
  std::string certificates;  ///< A folder. If empty, there is none.
  bool is_replay = false;    ///< The proofs come from there.

  bool json = false;
  bool explain = false;
  std::string colour = "auto";

  // An empty path asks for nothing.
  std::string repro;
  std::string sarif;
  std::string junit;
  std::string html;
  std::string markdown;
};

using OnSpec = std::function<void(const SpecResult&)>;

/// Checks, tells of each spec as it ends, and writes the files that the command asks for.
RunResult check(const CheckCommand& command, const OnSpec& on_spec);

/// Checks, reports, and gives the exit status.
int run(const CheckCommand& command);

}  // namespace authcheck::checker
