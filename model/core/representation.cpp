#include "model/core/representation.h"

namespace authcheck::core {

std::string_view model_label(Representation representation) {
  switch (representation) {
    case Representation::Bytes: return "%bytes_lent";
    case Representation::Int32: return "%boxed";
    case Representation::Int64: return "%low_half";
    default: return {};
  }
}

}  // namespace authcheck::core
