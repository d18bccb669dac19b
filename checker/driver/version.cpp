#include "checker/driver/version.h"

namespace authcheck::checker {

std::string_view version() { return AUTHCHECK_VERSION; }

}  // namespace authcheck::checker
