// A guess about a backend in words, for `--explain`.
#pragma once

#include "obligations/backend/backend.h"
#include "obligations/backend/layout.h"

namespace authcheck::checker::search {

/// Lines, by the member that they bear on most.
std::map<std::string, std::vector<std::string>> explain(const obligations::Guess& guess,
                                                        const obligations::Backend& backend);

}  // namespace authcheck::checker::search
