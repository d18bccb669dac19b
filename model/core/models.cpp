#include "model/core/models.h"

namespace authcheck::core {

Constructor model_constructor(std::string_view last_field) {
  constexpr std::int64_t kOcamlTags = 256;
  std::uint32_t hash = 0;
  for (const char letter : last_field) hash = 223 * hash + static_cast<unsigned char>(letter);
  return {.tag = kOcamlTags + hash, .label = "%" + std::string(last_field)};
}

bool models_arrays(std::string_view label) { return label == "%array_items"; }

// `Bytes.unsafe_of_string` gives the string itself, and a suspension that has a value may be that value. A
// library's digest may be a string, its integer an immediate, and its buffer a constant.
bool may_be_shared(std::string_view label) {
  return label == "%bytes_lent" || label == "%resume" || label == "%raw_digest" || label == "%unbounded" ||
         label == "%len";
}

}  // namespace authcheck::core
