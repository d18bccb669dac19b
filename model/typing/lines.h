// Lines and columns for many places, without a pass over the source for each.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "model/base/source.h"

namespace authcheck::typing {

class Lines {
 public:
  /// Without an excerpt.
  Location locate(const Place& place) {
    std::vector<std::uint32_t>& starts = starts_[place.source];
    if (starts.empty()) {
      starts.push_back(0);
      for (std::uint32_t i = 0; i < place.source->text.size(); ++i) {
        if (place.source->text[i] == '\n') starts.push_back(i + 1);
      }
    }
    const auto line = std::ranges::upper_bound(starts, place.begin) - 1;
    return {.path = place.source->path,
            .line = place.source->first_line + static_cast<std::uint32_t>(line - starts.begin()),
            .column = place.begin - *line + 1};
  }

 private:
  std::map<const Source*, std::vector<std::uint32_t>> starts_;
};

}  // namespace authcheck::typing
