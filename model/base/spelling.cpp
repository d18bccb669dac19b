#include "model/base/spelling.h"

#include <algorithm>
#include <cctype>

namespace authcheck {
namespace {

constexpr std::size_t kLongestName = 100;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// How many letters must be added, dropped, changed or swapped with their neighbour.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& edits = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      edits = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        edits = std::min(edits, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table[a.size()][b.size()];
}

}  // namespace

std::string did_you_mean(std::string_view written, const std::vector<std::string>& names) {
  std::string advice;
  std::size_t least = std::min<std::size_t>(written.size() / 3, 3) + 1;
  for (const std::string& name : names) {
    if (std::max(written.size(), name.size()) > kLongestName) continue;
    if (const std::size_t edits = distance(written, name); edits < least) {
      least = edits;
      advice = "; did you mean `" + name + "`?";
    }
  }
  return advice;
}

}  // namespace authcheck
