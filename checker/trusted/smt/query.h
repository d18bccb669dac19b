// A question to Z3: can these facts hold together?
#pragma once

#include <string>

#include "model/logic/theory.h"

namespace authcheck::checker {

struct Query {
  logic::Terms facts;
  bool over_bits = false;  ///< The facts are about integers, and each variable has 63 bits.
};

/// Two queries with one digest differ only in the names of variables, texts, constructors and uninterpreted
/// symbols, and no name has a meaning to Z3. So they have one answer, even if their theories differ.
std::string digest_of(const Query& query);

}  // namespace authcheck::checker
