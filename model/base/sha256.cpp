#include "model/base/sha256.h"

#include "model/base/hash.h"

namespace authcheck {

std::string sha256(std::string_view bytes) { return digest("sha256", 32, bytes); }

std::string hex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text;
  text.reserve(2 * bytes.size());
  for (const char byte : bytes) {
    text += kDigits[static_cast<unsigned char>(byte) / 16];
    text += kDigits[static_cast<unsigned char>(byte) % 16];
  }
  return text;
}

}  // namespace authcheck
