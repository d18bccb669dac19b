// An integer that is written as eight bytes. Taken one by one, those cost a dozen quotients, so the row is
// given a name. All that a path then knows of it is its length, and that it determines the integer.
#pragma once

#include <optional>

#include "model/logic/theory.h"

namespace authcheck::checker::search {

class Context;

struct Packing {
  logic::Term bytes;  ///< Over the parameter of `pack`.
  logic::Symbol pack, unpack;
  std::size_t lemma;  ///< Of one integer.
};

/// Those that the functions use. There are none if one of them reads a byte, since that needs the row spelt
/// out.
std::vector<Packing> packings_in(Context& context, const std::vector<logic::Symbol>& functions);

}  // namespace authcheck::checker::search
