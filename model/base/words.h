// Tables of names, written as one text with a space between each two.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace authcheck {

inline std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    words.push_back(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(words.back().size() + 1, text.size()));
  }
  return words;
}

inline bool is_word_of(std::string_view words, std::string_view word) {
  return std::ranges::count(words_of(words), word) != 0;
}

}  // namespace authcheck
