// What a baseline records of a spec beside its verdicts. It takes a run of the top level, and no proof.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "obligations/resolve/spec_text.h"

namespace authcheck::checker::baseline {

struct Inventory {
  struct Definition {
    std::string fingerprint;
    Location location;
  };
  /// A function that a checked module exports, or that the spec covers.
  struct Export {
    std::string name;
    Location location;
    bool is_covered = false;  ///< It is checked, or checked code reaches it.
    std::string subject;      ///< That of its own obligations, if it has some.
  };
  std::map<std::string, Definition> meanings;  ///< By subject and role.
  std::vector<Export> exports;
  std::vector<std::string> provisos;  ///< What any proof in the spec assumes.
  /// Each expression of the spec that an assumption may quote, and the same without its comments and layout.
  std::map<std::string, std::string> spellings;
};

/// Throws `InputError`. Needs `with_large_stack`.
Inventory take_inventory(const obligations::SpecText& text, std::shared_ptr<ParseCache> parses = nullptr);

}  // namespace authcheck::checker::baseline
