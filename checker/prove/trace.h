#pragma once
#include <cstdio>
#include <cstdlib>

#include "checker/prove/clause.h"
#include "model/term/print.h"
namespace authcheck::checker::prover {
inline void trace(int level, Engine& e, const std::string& what, const Facts* f = nullptr) {
  static const int l = getenv("AC_TRACE") ? atoi(getenv("AC_TRACE")) : 0;
  if (l < level) return;
  fprintf(stderr, "[%ldk] %s\n", e.terms.work() / 1000, what.c_str());
  if (f)
    for (auto& line : symbolic::Printer()(*f)) fprintf(stderr, "      %s\n", line.c_str());
}
}  // namespace authcheck::checker::prover
