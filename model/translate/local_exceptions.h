// The numbers that stand for the constructors which `let exception` makes.
#pragma once

#include "model/logic/term.h"

namespace authcheck::translate {

/// They count up from here, far from the usual constants, so that a goal can tell one wherever it stands.
inline constexpr logic::Number kFirstLocalException = -3 * logic::power_of_two(60);

constexpr bool is_local_exception(logic::Number number) {
  return kFirstLocalException <= number && number < kFirstLocalException + logic::power_of_two(31);
}

}  // namespace authcheck::translate
