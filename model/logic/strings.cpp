// Strings. A concatenation is kept flat, and no constant in it is empty or next to another.
#include <fmt/format.h>

#include <algorithm>

#include "model/base/integer.h"
#include "model/base/sha256.h"
#include "model/logic/simplify.h"

namespace authcheck::logic {
namespace {

constexpr Number kLongestSpelt = 1 << 16;
constexpr Number kLongestRepeated = 64;

Term simplify_concat(Theory& theory, Args args, Terms& normal) {
  const auto add = [&](Term part) {
    if (part.is(Op::Text) && !normal.empty() && normal.back().is(Op::Text)) {
      normal.back() = theory.text(normal.back()->text + part->text);
    } else if (!part.is(Op::Text) || !part->text.empty()) {
      normal.push_back(part);
    }
  };
  for (const Term part : args)
    std::ranges::for_each(part.is(Op::Concat) ? Args(part->args) : Args(&part, 1), add);
  return normal.empty() ? theory.text("") : normal.size() == 1 ? normal[0] : Term();
}

Term simplify_length(Theory& theory, Term string) {
  if (string.is(Op::Text)) return theory.integer(string->text.size());
  if (string.is(Op::Byte)) return theory.integer(1);
  if (!string.is(Op::Concat)) return {};
  Terms sum{theory.integer(0)};
  for (const Term part : string->args) sum.insert(sum.end(), {theory.integer(1), length(part)});
  return make(Op::Sum, sum);
}

Term simplify_repeat(Theory& theory, Term count, Term code) {
  if (!count.is(Op::Integer) || count->number < 0) return {};
  const auto size = static_cast<std::size_t>(count->number);
  const Term byte = make(Op::Byte, {code});
  if (byte.is(Op::Text) && count->number <= kLongestSpelt)
    return theory.text(std::string(size, byte->text[0]));
  return count->number <= kLongestRepeated ? theory.make(Op::Concat, Terms(size, byte)) : Term();
}

Term simplify_lacks(Theory& theory, Term string, Term code) {
  if (!string.is(Op::Concat)) return {};
  Term all = theory.boolean(true);
  for (std::size_t i = string->args.size(); i-- > 0;) all = make(Op::Lacks, {string[i], code}) && all;
  return all;
}

/// The first argument is `text`, and the others are constants too.
Term evaluate_on_text(Theory& theory, Op op, const std::string& text, Args args) {
  const Number n = args.size() > 1 ? args[1]->number : 0;
  const std::size_t place = n >= 0 && n <= 255 ? text.find(static_cast<char>(n)) : std::string::npos;
  switch (op) {
    case Op::Code: return text.size() == 1 ? theory.integer(static_cast<unsigned char>(text[0])) : Term();
    case Op::Sub:
      if (n < 0 || args[2]->number < 0 || plus(n, args[2]->number) > text.size()) return {};
      return theory.text(text.substr(static_cast<std::size_t>(n), static_cast<std::size_t>(args[2]->number)));
    case Op::Lacks: return theory.boolean(place == std::string::npos);
    case Op::Index: return place == std::string::npos ? Term() : theory.integer(place);
    case Op::Hex: return theory.text(hex(text));
    case Op::Parse: {
      const auto parsed = integer::of_string(text);
      return parsed ? make({Op::Block, kSome}, {theory.immediate(*parsed)}) : theory.immediate(0);
    }
    default: return {};
  }
}

}  // namespace

Term simplify_string(Theory& theory, Op op, Args args, Terms& normal) {
  if (op == Op::Concat) return simplify_concat(theory, args, normal);
  const Term a = args[0];
  if (op == Op::Length) return simplify_length(theory, a);
  if (op == Op::Repeat) return simplify_repeat(theory, a, args[1]);
  if (a.is(Op::Integer))
    return theory.text(op == Op::Byte ? std::string(1, static_cast<char>(a->number))
                                      : fmt::format("{}", a->number));
  if (a.is(Op::Text) && std::ranges::all_of(args.subspan(1), [](Term n) { return n.is(Op::Integer); }))
    return evaluate_on_text(theory, op, a->text, args);
  return op == Op::Lacks ? simplify_lacks(theory, a, args[1]) : Term();
}

}  // namespace authcheck::logic
