#include "checker/search/hints/counterexample.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/refute/chance.h"
#include "checker/search/run/evaluator.h"
#include "model/base/quote.h"
#include "obligations/relation/shapes.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Values of a type, each with its spelling.
class Samples {
 public:
  using Kind = obligations::Type::Kind;
  struct Sample {
    Term value;
    std::string text;
  };

  explicit Samples(Theory& theory) : theory_(theory), shapes_(theory) {}

  /// Throws `Malformed` where it finds no end.
  Sample of(const obligations::Type* type, int size) {
    if (type == nullptr || type->kind == Kind::Library || size < -kMostOverrun)
      throw Malformed("a type has no small value");
    switch (type->kind) {
      case Kind::Unit: return {theory_.immediate(0), "()"};
      case Kind::Bool:
        return chance_.percent(50) ? Sample{theory_.immediate(1), "true"}
                                   : Sample{theory_.immediate(0), "false"};
      case Kind::Char: {
        const std::size_t code = chance_.percent(50) ? 'a' + chance_.below(2) : chance_.below(256);
        return {theory_.immediate(code), fmt::format("'\\{:03}'", code)};
      }
      case Kind::Int: {
        const std::array<Number, 6> edges{kMinInt, kMaxInt, 255, 256, 65'536, power_of_two(32)};
        const Number number = size > 2 && chance_.percent(20)
                                  ? chance_.among(edges)
                                  : chance_.between(-1, 1 + 2 * std::max(size, 0));
        return {theory_.immediate(number), number < 0 ? fmt::format("({})", number) : fmt::to_string(number)};
      }
      case Kind::String: {
        const std::string text(size > 1 && chance_.percent(30) ? 32 : chance_.below(3),
                               chance_.percent(50) ? 'a' : 'b');
        return {box(theory_.text(text)), quote(text)};
      }
      case Kind::List: return list(type->parts[0], size);
      default: return built(type, size);
    }
  }

 private:
  static constexpr int kMostOverrun = 8;

  Sample list(const obligations::Type* item, int size) {
    Sample all{theory_.immediate(0)};
    for (std::int64_t left = chance_.between(0, std::max(size, 0)); left > 0; --left) {
      const Sample first = of(item, size - 1);
      all = {cons(first.value, all.value), first.text + (all.text.empty() ? "" : "; ") + all.text};
    }
    return {all.value, "[" + all.text + "]"};
  }

  Sample built(const obligations::Type* type, int size) {
    const auto& alternatives = type->alternatives;
    std::string label = type->kind == Kind::Option ? "Some" : "";
    std::size_t block = 0;
    if (type->kind == Kind::Option && (size <= 0 || chance_.percent(40)))
      return {theory_.immediate(0), "None"};
    if (!alternatives.empty()) {
      const auto fields = [](const obligations::Alternative& one) { return one.fields.size(); };
      const auto chosen = size <= 0 && chance_.percent(90)
                              ? std::ranges::min_element(alternatives, {}, fields)
                              : alternatives.begin() + chance_.between(0, std::ssize(alternatives) - 1);
      if (chosen->fields.empty()) return {theory_.immediate(chosen->tag), chosen->label};
      label = chosen->label;
      block = static_cast<std::size_t>(std::count_if(alternatives.begin(), chosen, fields));
    }
    const auto blocks = shapes_.blocks(type);
    if (blocks.empty()) throw Malformed("a type has no value");
    Terms values;
    std::vector<std::string> texts;
    for (const obligations::Type* field : blocks[block].second) {
      const Sample part = of(field, size - 1);
      texts.push_back(type->kind == Kind::Record ? type->labels[values.size()] + " = " + part.text
                                                 : part.text);
      values.push_back(part.value);
    }
    return {theory_.make({Op::Block, blocks[block].first}, values),
            type->kind == Kind::Record
                ? fmt::format("{{ {} }}", fmt::join(texts, "; "))
                : fmt::format("{}{}({})", label, label.empty() ? "" : " ", fmt::join(texts, ", "))};
  }

  Theory& theory_;
  obligations::TypeShapes shapes_;
  refuter::Chance chance_;
};

}  // namespace

std::optional<Falsehood> falsify(const Hint& hint) try {
  constexpr int kTries = 300;
  constexpr int kTriesOfEachSize = 60;
  constexpr std::int64_t kFuel = 5'000;
  Samples samples(hint.premise.theory());
  int undecided_left = 20;
  for (int tries = 0; tries < kTries && undecided_left > 0; ++tries) {
    Terms values;
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < hint.parameters.size(); ++i) {
      const Samples::Sample one = samples.of(hint.types[i], tries / kTriesOfEachSize);
      values.push_back(one.value);
      texts.push_back(hint.parameters[i]->text + " = " + one.text);
    }
    Evaluator evaluator(kFuel);
    for (const Hint::Claim& claim : hint.claims) {
      const Term holds = evaluator.value(implies(hint.premise, claim.formula), hint.parameters, values);
      if (holds.is_null()) --undecided_left;
      if (holds && holds.is_false()) return Falsehood{claim.place, fmt::to_string(fmt::join(texts, ", "))};
    }
  }
  return std::nullopt;
} catch (const Malformed&) {
  return std::nullopt;
}

}  // namespace authcheck::checker::search
