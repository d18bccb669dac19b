#include "checker/trusted/ledger/verdict.h"

#include <array>

namespace authcheck::checker {

std::string_view name(Verdict verdict) {
  constexpr std::array<std::string_view, 5> kNames{"error", "refuted", "rejected", "unknown", "proved"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

int exit_status(Verdict verdict) {
  constexpr std::array kStatuses{2, 1, 1, 3, 0};
  return kStatuses.at(static_cast<std::size_t>(verdict));
}

}  // namespace authcheck::checker
