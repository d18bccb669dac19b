// Checks several specs side by side, each within a time limit.
#pragma once

#include <chrono>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "checker/driver/check.h"

namespace authcheck::checker {

struct Batch {
  std::vector<std::filesystem::path> specs;
  std::size_t jobs = 1;
  std::chrono::duration<double> timeout{};  ///< For each spec.

  /// Runs on a thread of its own. One that runs out of time goes on until it next starts something: so this
  /// must own all that it uses, and the process must end without destroying statics.
  std::function<void(const std::filesystem::path&, const Observer&)> check;

  // These two run on the caller's thread.
  std::function<void(const std::string& status)> waiting;  ///< A few times a second, on long work.
  std::function<void(const SpecResult&)> finished;         ///< In the order of `specs`.
};

/// Rethrows whatever a check throws, other than `InputError`.
void run_batch(const Batch& batch);

}  // namespace authcheck::checker
