#include "checker/trusted/smt/version.h"

#include <fmt/core.h>
#include <z3.h>

namespace authcheck::checker {

std::string solver_version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return fmt::format("Z3 {}.{}.{}", major, minor, build);
}

}  // namespace authcheck::checker
