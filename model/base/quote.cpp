#include "model/base/quote.h"

#include "model/base/sha256.h"

namespace authcheck {

std::string quote(std::string_view bytes) {
  std::string text = "\"";
  for (const char byte : bytes) {
    if (byte == '"' || byte == '\\') text += '\\';
    if (byte >= ' ' && byte <= '~') {
      text += byte;
    } else {
      text += "\\x" + hex({&byte, 1});
    }
  }
  return text + '"';
}

}  // namespace authcheck
