#include "model/typing/doubt.h"

namespace authcheck::typing {

void doubt_variables(Type* type) {
  static const std::string kCause = "text that is not supported";
  for (Type* variable : variables_of(type)) {
    if (!variable->generic) variable->cause = &kCause;
  }
}

bool is_in_doubt(const Type& type) {
  return type.kind == Type::Kind::Unknown || (is_variable(type) && type.cause != nullptr);
}

}  // namespace authcheck::typing
