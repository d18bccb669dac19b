#include "obligations/relation/type.h"

#include <algorithm>

namespace authcheck::obligations {
namespace {

using Kind = Type::Kind;

const Type* payload(const Type& type, std::string_view label) {
  const auto found = std::ranges::find(type.alternatives, label, &Alternative::label);
  return found == type.alternatives.end() || found->fields.empty() ? nullptr : found->fields[0];
}

}  // namespace

const Type* strings_type() {
  static const Type string{.kind = Kind::String};
  static const Type list{.kind = Kind::List, .parts = {&string}};
  return &list;
}

std::optional<Combinator> combinator_for(const Type& type) {
  switch (type.kind) {
    case Kind::Unit: return Combinator{"unit"};
    case Kind::Bool: return Combinator{"bool"};
    case Kind::Int: return Combinator{"int"};
    case Kind::String: return Combinator{"string"};
    case Kind::Auth: return Combinator{"auth"};
    case Kind::Option: return Combinator{"option", type.parts};
    case Kind::List: return Combinator{"list", type.parts};
    case Kind::Tuple:
      if (type.parts.size() > 3) return std::nullopt;
      return Combinator{type.parts.size() == 2 ? "pair" : "triple", type.parts};
    case Kind::PolymorphicVariant: {
      const Type* left = payload(type, "`left");
      const Type* right = payload(type, "`right");
      if (type.alternatives.size() != 2 || left == nullptr || right == nullptr) return std::nullopt;
      return Combinator{"sum", {left, right}};
    }
    default: return std::nullopt;
  }
}

}  // namespace authcheck::obligations
