#include "model/concrete/show.h"

#include <fmt/format.h>

#include "model/base/quote.h"
#include "model/concrete/process.h"

namespace authcheck::concrete {
namespace {

using Kind = Value::Kind;

class Printer {
 public:
  std::string print(Value value, bool is_argument = false) {
    if (budget_-- <= 0) return "...";
    switch (value.kind()) {
      case Kind::Integer: return wrapped(std::to_string(value.integer()), is_argument && value.integer() < 0);
      case Kind::String: return quote(value.string());
      case Kind::Block:
        if (value.constructor().label == "::") return list(value);
        if (!model_of(value).empty()) return applied("", value.fields(), is_argument);
        return applied(value.constructor().label, value.fields(), is_argument);
      case Kind::Exception: return applied(value.head().exception_name(), value.arguments(), is_argument);
      case Kind::Closure:
      case Kind::Partial:
      case Kind::Native: return "<fun>";
      case Kind::Refused: return "_";
      default: return "<abstr>";
    }
  }

 private:
  static std::string wrapped(const std::string& text, bool needed) {
    return needed ? "(" + text + ")" : text;
  }

  std::string applied(std::string_view label, std::span<const Value> fields, bool is_argument) {
    if (fields.empty() && !label.empty()) return std::string(label);
    std::vector<std::string> parts;
    for (const Value field : fields) parts.push_back(print(field, fields.size() == 1));
    const std::string inside =
        wrapped(fmt::format("{}", fmt::join(parts, ", ")), fields.size() != 1 || label.empty());
    return label.empty() ? inside : wrapped(fmt::format("{} {}", label, inside), is_argument);
  }

  std::string list(Value value) {
    std::vector<std::string> items;
    for (; value.is(Kind::Block) && value.fields().size() == 2 && budget_ >= 0; value = value.field(1)) {
      items.push_back(print(value.field(0)));
    }
    return fmt::format("[{}]", fmt::join(items, "; "));
  }

  int budget_ = 200;
};

}  // namespace

std::string show(Value value) { return Printer().print(value); }

std::string describe(const Outcome& outcome) {
  switch (outcome.kind) {
    case Outcome::Kind::Returned: return "returns " + show(outcome.value);
    case Outcome::Kind::Raised: return "raises " + show(outcome.value);
    case Outcome::Kind::Misused: return fmt::format("misuses a representation: {}", outcome.cause);
    case Outcome::Kind::Unsupported: return fmt::format("is outside the supported OCaml: {}", outcome.cause);
    default: return fmt::format("was stopped: {}", outcome.cause);
  }
}

}  // namespace authcheck::concrete
