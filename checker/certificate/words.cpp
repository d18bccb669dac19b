#include "checker/certificate/words.h"

#include <cctype>

#include "model/base/sha256.h"

namespace authcheck::checker::certificate {

std::string escaped(std::string_view bytes) {
  std::string word;
  for (const char byte : bytes) {
    const bool is_plain =
        std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '.' || byte == '_' || byte == '-';
    word += is_plain ? std::string(1, byte) : '%' + hex({&byte, 1});
  }
  return word;
}

std::optional<std::string> unescaped(std::string_view word) {
  std::string bytes;
  for (std::size_t i = 0; i < word.size(); i += word[i] == '%' ? 3 : 1) {
    const std::optional<std::string> byte =
        word[i] == '%' ? unhex(word.substr(i + 1, 2)) : std::string(1, word[i]);
    if (!byte || byte->empty()) return std::nullopt;
    bytes += *byte;
  }
  return bytes;
}

}  // namespace authcheck::checker::certificate
