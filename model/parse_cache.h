// Parses once a file that several specs name.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "model/base/source.h"

namespace authcheck {

namespace syntax {
struct StructureItem;
}

struct ParsedFile {
  std::shared_ptr<const Source> source;  ///< The one into which the tree's places point.
  std::shared_ptr<const std::vector<syntax::StructureItem>> structure;
};

/// Trees are immutable, so threads may share them, and this.
class ParseCache {
 public:
  /// The result's source equals the one given, but may be another object. Throws `InputError`.
  ParsedFile parse(const std::shared_ptr<const Source>& source);

 private:
  std::mutex mutex_;
  std::map<std::string, ParsedFile> by_path_;
  std::size_t bytes_ = 0;  ///< Of the texts that were added since it was last emptied.
};

}  // namespace authcheck
