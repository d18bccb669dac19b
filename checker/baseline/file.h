// The file that a team commits: what was established, as sorted text that is read in a diff.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

#include "model/base/source.h"

namespace authcheck::checker::baseline {

/// From the weakest to the strongest.
enum class Standing : std::uint8_t {
  Unknown,
  Waiting,  ///< Unknown only because it rests on something that is.
  Proved,
};

struct Entry {
  Standing standing = Standing::Unknown;
  std::set<std::string> assumptions;

  bool operator==(const Entry&) const = default;
};

/// What is on record of one spec. Each text is one line, with no blank at either end.
struct Record {
  std::map<std::string, Entry> obligations;     ///< By subject and property: "tree.get security".
  std::map<std::string, std::string> meanings;  ///< Fingerprints, by subject and role: "tree.get ideal".
  std::set<std::string> uncovered;              ///< Exported functions: "Tree.Verifier.peek".

  bool operator==(const Record&) const = default;
};

/// By the path of the spec from the file's own folder.
using Baseline = std::map<std::string, Record>;

inline constexpr std::size_t kFingerprintDigits = 32;

std::string to_text(const Baseline& baseline);

/// Throws `InputError` for a file that is damaged, cut short, or of a later format.
Baseline parse(const Source& file);

/// Without the blanks at either end, which the file does not keep.
std::string_view trimmed(std::string_view text);

}  // namespace authcheck::checker::baseline
