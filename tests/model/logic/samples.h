// Seeded constants and terms of the logic. Constants come from small pools, so that premises often hold.
#pragma once

#include <fmt/format.h>

#include <random>

#include "model/logic/theory.h"

namespace authcheck::test {

inline std::string spelt(logic::Term term) {
  if (term.is_null()) return "nothing";
  std::string text = fmt::format("({} {} {} {}", name(term->op), term->symbol, term->number, term->text);
  for (const logic::Term part : term->args) text += spelt(part);
  return text + ")";
}

class Samples {
 public:
  using Term = logic::Term;
  using Sort = logic::Sort;

  explicit Samples(std::uint32_t seed) : random_(seed) {
    using enum logic::Constructor::Family;
    blocks = {logic::kCons,
              logic::kCons,
              logic::kCons,
              logic::kSome,
              logic::kEmptyMap,
              logic::kMapWith,
              theory.tuple_of(2),
              theory.add({Plain, 1, 1, "Right"}),
              theory.add({Variant, 0, 1, "`a"}),
              theory.add({Variant, -7, 1, "`b"}),
              theory.add({Model, 300, 1, "%one"}),
              theory.add({Model, 301, 1, "%other"})};
    theory.add(logic::HashFunction{"sha256", 32});
    theory.add(logic::Domain{{0}, {0}, false, logic::kCons});
    theory.add(logic::Domain{{0, 2}, {0, 1}});
    theory.add(logic::Domain{.is_open = true, .constructor = logic::kSome});
    theory.add(
        std::vector<logic::Shape>{{.any = true},
                                  {.integers = {{0, 0}}, .cases = {{logic::kCons, {2, 1}}}, .is_held = true},
                                  {.integers = {{1, 255}, {-logic::Range::kUnbounded, -2}},
                                   .lengths = logic::Range{1, 2},
                                   .cases = {{logic::kSome, {0}}}}});
  }

  std::size_t below(std::size_t count) { return random_() % count; }
  template <class T>
  T one_of(const std::vector<T>& all) {
    return all[below(all.size())];
  }

  logic::Number word() {
    if (below(8) == 0) return static_cast<std::int64_t>(random_()) >> (1 + below(63));
    if (below(2) == 0) return below(3);
    return one_of<logic::Number>({logic::kMinInt,
                                  logic::kMinInt + 1,
                                  -256,
                                  -2,
                                  -1,
                                  3,
                                  '-',
                                  '0',
                                  '9',
                                  62,
                                  63,
                                  64,
                                  'a',
                                  'b',
                                  'f',
                                  'g',
                                  255,
                                  256,
                                  256 + 'a',
                                  logic::kMaxInt - 1,
                                  logic::kMaxInt});
  }

  Term constant(Sort sort, int depth = 3) {
    if (sort == Sort::Bool) return theory.boolean(below(2) == 0);
    if (sort == Sort::Int) return theory.integer(word() + (below(12) == 0 ? word() + word() : 0));
    if (sort == Sort::String) {
      return theory.text(below(3) > 0 ? one_of<std::string>({"", "a", "b", "ab"})
                                      : one_of<std::string>({"aab",
                                                             "ba",
                                                             "0",
                                                             "-12",
                                                             "0x1f",
                                                             "\xff",
                                                             {'\0', 'a'},
                                                             "6162",
                                                             "4611686018427387904",
                                                             "-4611686018427387904"}));
    }
    if (depth == 0 || below(3) == 0)
      return below(2) == 0 ? theory.immediate(0) : box(constant(below(2) == 0 ? Sort::Int : Sort::String));
    const logic::Symbol block = one_of(blocks);
    logic::Terms fields(theory.constructors()[block].arity);
    for (Term& field : fields) field = constant(Sort::Value, depth - 1);
    return theory.make({logic::Op::Block, block}, fields);
  }

  /// An operator with this result, and the sorts of its arguments. The constants of a `Sum` are `#`.
  std::pair<logic::Head, std::string> operation(Sort result) {
    using logic::Op;
    static const std::vector<std::string> signatures{
#define AUTHCHECK_ROW(op, sorts) sorts,
        AUTHCHECK_OPERATORS(AUTHCHECK_ROW)
#undef AUTHCHECK_ROW
    };
    for (;;) {
      logic::Head head(static_cast<Op>(below(static_cast<std::size_t>(Op::Call))));
      std::string sorts = signatures[static_cast<std::size_t>(head.op)];
      std::ranges::replace(sorts, 'a', sorts.back() == 'a' ? static_cast<char>(result) : "BISV"[below(4)]);
      if (head.op <= Op::Text || head.op == Op::Preimage || sorts.back() != static_cast<char>(result))
        continue;
      sorts.resize(sorts.size() - 2);
      if (head.op == Op::Has || head.op == Op::Belongs) head.symbol = below(3);
      if (head.op >= Op::Block && head.op <= Op::Field) head.symbol = one_of(blocks);
      const std::size_t arity = theory.constructors()[head.symbol].arity;
      if (head.op == Op::Field && arity == 0) continue;
      if (head.op == Op::Field) head.number = below(arity);
      if (sorts != "*") return {head, sorts};
      return {head, head.op == Op::Sum ? "##I#I" : head.op == Op::Concat ? "SSS" : std::string(arity, 'V')};
    }
  }

  logic::Theory theory;
  std::vector<logic::Symbol> blocks;

 private:
  std::mt19937_64 random_;
};

}  // namespace authcheck::test
