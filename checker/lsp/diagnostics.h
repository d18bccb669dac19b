// Findings as the diagnostics of the Language Server Protocol.
#pragma once

#include <filesystem>
#include <string>

#include "checker/report/json.h"
#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker::lsp {

/// An object from the URI of each file to its diagnostics. Those that belong to no file are under "".
Json diagnostics_of(const SpecResult& spec);
/// The same for what belongs to no spec.
Json diagnostics_of(const RunResult& run);

/// The same for all names of a file.
std::string real_uri(const std::filesystem::path& path);
/// Empty unless it is a `file:` URI.
std::filesystem::path path_of(std::string_view uri);

}  // namespace authcheck::checker::lsp
