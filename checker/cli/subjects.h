// Finds a misspelt `--only`, which must not pass for checked.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker {

/// The error for the first subject that no spec has. `others` are those of other shards, and are read only
/// if `checked` lack a subject.
std::optional<Diagnostic> missing_subject(const std::vector<std::string>& subjects,
                                          const std::vector<SpecResult>& checked,
                                          const std::vector<std::filesystem::path>& others = {});

}  // namespace authcheck::checker
