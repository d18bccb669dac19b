// A guess about a backend in words, for `--explain`.
#pragma once

#include "obligations/backend/sealed.h"

namespace authcheck::checker::search {

/// Lines, by the member that they bear on most.
std::map<std::string, std::vector<std::string>> explain(const obligations::Guess& guess,
                                                        const obligations::Backend& backend,
                                                        const std::vector<obligations::Role>& roles);

}  // namespace authcheck::checker::search
