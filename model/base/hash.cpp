#include "model/base/hash.h"

#include <fmt/format.h>

#include "model/base/sha256.h"

namespace authcheck {

std::string digest(std::string_view algorithm, std::size_t width, std::string_view bytes) {
  if (algorithm == "sha256" && width == 32) return sha256(bytes);
  std::string blocks;
  while (blocks.size() < width)
    blocks += sha256(fmt::format("{} {} {} {}", algorithm, width, blocks.size(), bytes));
  return blocks.substr(0, width);
}

}  // namespace authcheck
