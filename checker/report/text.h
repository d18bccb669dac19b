// The report for a terminal.
#pragma once

#include <string>

#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker {

struct TextStyle {
  bool colour = false;
  bool explain =
      false;  ///< Also the lemmas and invariants that were found, whole digests, and all of a large fault.
};

/// A place and its source line, without colour.
std::string to_text(const Location& location);

/// An error, with its source line.
std::string to_text(const Diagnostic& error, const TextStyle& style);

/// The grounds of one verdict, which so many `others` share. Unless the style explains, it is cut to what a
/// reviewer will read.
std::string to_text(const Finding& finding, const TextStyle& style, std::size_t others = 0);

/// The grounds of what is not proved, then the table of verdicts and what they assume.
std::string to_text(const SpecResult& spec, const TextStyle& style);

/// The notes on the run, and the line that sums it up.
std::string closing_text(const RunResult& run, const TextStyle& style);

}  // namespace authcheck::checker
