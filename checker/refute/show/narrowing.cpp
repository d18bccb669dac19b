#include "checker/refute/show/narrowing.h"

#include <fmt/core.h>

#include <map>
#include <set>

namespace authcheck::checker::refuter {

// A length is written whole if each part of it above 255 that is cut to a byte is also shifted down for the
// next byte. With n = 65536, `n land 255` is made up for by `n lsr 8`, but `(n lsr 8) land 255` is not.
bool blame_narrowing(const concrete::Trace& trace, Counterexample& counterexample) {
  using enum core::Primitive;
  constexpr std::int64_t kByte = 256;
  std::map<std::int64_t, std::int64_t> lengths;  // Each length and each high part of one, with that length.
  std::set<std::int64_t> carried;
  std::vector<const concrete::Trace::Step*> cuts;
  for (const concrete::Trace::Step& step : trace.steps) {
    const auto& [primitive, operands, result, place] = step;
    if (primitive == StringLength || primitive == ListLength) lengths[result.integer()] = result.integer();
    if (!operands[0].is_integer() || !lengths.contains(operands[0].integer())) continue;
    const std::int64_t number = operands[0].integer();
    if (primitive == ShiftRight || primitive == ShiftRightSigned || primitive == Divide) {
      const std::int64_t length = lengths.at(number);
      lengths[result.integer()] = length;
      // One that is shifted by 16 makes up for its own second byte too.
      for (std::int64_t part = number; part > result.integer(); part /= kByte) carried.insert(part);
    }
    const bool is_cut = (primitive == BitAnd && operands[1] == concrete::Value::of(kByte - 1)) ||
                        (primitive == Remainder && operands[1] == concrete::Value::of(kByte));
    if (is_cut && number >= kByte && place != nullptr) cuts.push_back(&step);
  }
  for (const concrete::Trace::Step* cut : cuts) {
    if (carried.contains(cut->operands[0].integer())) continue;
    counterexample.location = locate(*cut->place);
    counterexample.notes.push_back(fmt::format("The length {} loses its high bits at the marked place.",
                                               lengths.at(cut->operands[0].integer())));
    return true;
  }
  return false;
}

}  // namespace authcheck::checker::refuter
