// A trial as text, for the cache. Anyone may have written that, so it is read by the subject's own types, and
// gives only a trial that the search could have made.
#pragma once

#include <optional>
#include <string>

#include "checker/refute/judge/subject.h"

namespace authcheck::checker::refuter {

/// It can be read only if each run is one fresh call of the subject, by all sides.
std::string write_trial(const Trial& trial, const Subject& subject);
std::optional<Trial> read_trial(const std::string& text, const Subject& subject);

}  // namespace authcheck::checker::refuter
