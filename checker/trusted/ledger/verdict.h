// The verdicts, and how those of the parts make that of the whole.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

namespace authcheck::checker {

/// In order of precedence.
enum class Verdict : std::uint8_t { Error, Refuted, Rejected, Unknown, Proved };

constexpr Verdict combine(Verdict a, Verdict b) { return std::min(a, b); }

std::string_view name(Verdict verdict);
int exit_status(Verdict verdict);

}  // namespace authcheck::checker
