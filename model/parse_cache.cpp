#include "model/parse_cache.h"

#include "model/syntax/parser.h"

namespace authcheck {
namespace {

/// A tree takes some tens of times the room of its text.
constexpr std::size_t kMostKeptBytes = std::size_t{1} << 19U;

bool is_same_source(const Source& a, const Source& b) {
  return a.builtin == b.builtin && a.first_line == b.first_line && a.text == b.text;
}

}  // namespace

ParsedFile ParseCache::parse(const std::shared_ptr<const Source>& source) {
  std::unique_lock lock(mutex_);
  const auto known = by_path_.find(source->path);
  if (known != by_path_.end() && is_same_source(*known->second.source, *source)) return known->second;
  lock.unlock();
  ParsedFile parsed{source, std::make_shared<const syntax::Structure>(syntax::parse_structure(*source))};
  lock.lock();
  if (bytes_ > kMostKeptBytes) {
    by_path_.clear();
    bytes_ = 0;
  }
  bytes_ += source->text.size();
  by_path_.insert_or_assign(source->path, parsed);
  return parsed;
}

}  // namespace authcheck
