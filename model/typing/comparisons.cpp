#include "model/typing/comparisons.h"

#include <algorithm>
#include <array>

#include "model/typing/doubt.h"
#include "model/typing/selection.h"

namespace authcheck::typing {
namespace {

using core::Representation;

bool is_comparison(core::Primitive primitive) {
  using enum core::Primitive;
  return primitive == Equal || primitive == Less || primitive == Compare;
}

/// These are primitives in OCaml too, but the prelude writes them over `=` and `<`.
bool is_derived_comparison(const Variable* origin) {
  constexpr auto kNames = std::to_array<std::string_view>({"<>", ">", "<=", ">="});
  return origin != nullptr && origin->place.source != nullptr && origin->place.source->builtin &&
         std::ranges::find(kNames, origin->name) != kNames.end();
}

tree::ExprPtr comparing(tree::Expr::Node node, Place place, tree::Comparison comparison) {
  return std::make_shared<const tree::Expr>(
      tree::Expr{.node = std::move(node), .place = place, .comparison = comparison});
}

/// The compiler sees through private abbreviations too.
const Type* scraped(Types& types, Type* type) {
  type = types.expand(type);
  while (type->kind == Type::Kind::Named && type->declaration->private_manifest != nullptr)
    type = types.expand(types.apply(*type, type->declaration->private_manifest));
  return type;
}

/// Null if it is no comparison that OCaml could specialise.
const Type* operand_of(Types& types, const tree::Comparison& comparison) {
  const Type* function = comparison.type != nullptr ? types.expand(comparison.type) : nullptr;
  if (function == nullptr || function->kind == Type::Kind::Unknown) return function;
  return function->kind == Type::Kind::Arrow ? scraped(types, function->parts[0]) : nullptr;
}

Representation representation_of(const Predefined& predefined, const Declaration& declaration) {
  const auto is = [&](const Type* type) { return type->declaration == &declaration; };
  const auto is_constant = [](const Constructor& one) { return one.arguments.empty(); };
  if (is(predefined.integer) || is(predefined.character) || declaration.is_immediate)
    return Representation::Immediate;
  if (is(predefined.string)) return Representation::String;
  if (is(predefined.int32)) return Representation::Int32;
  if (is(predefined.int64)) return Representation::Int64;
  if (is(predefined.floating) || !declaration.unsupported.empty()) return Representation::Unmodelled;
  if (declaration.kind == Declaration::Kind::Variant &&
      std::ranges::all_of(declaration.constructors, is_constant))
    return Representation::Immediate;
  const bool is_bytes = declaration.kind == Declaration::Kind::Record &&
                        block_of(declaration).label == core::model_label(Representation::Bytes);
  return is_bytes ? Representation::Bytes : Representation::Any;
}

}  // namespace

tree::Comparison comparison_at(Types& types, const Value& value, Type* type) {
  const std::optional<core::Primitive> primitive = core::primitive_named(value.primitive);
  if (!(primitive ? is_comparison(*primitive) : is_derived_comparison(value.origin))) return {};
  // `String.compare` and the like have their code already.
  const Type* declared = types.expand(value.type);
  const bool is_open = declared->kind == Type::Kind::Arrow && is_variable(*types.expand(declared->parts[0]));
  return {is_open ? type : nullptr, primitive};
}

tree::ExprPtr name_value(tree::Path path, tree::Comparison comparison, Place place) {
  return comparing(std::move(path), place, comparison);
}

tree::ExprPtr call_primitive(tree::Operate call, Type* type, Place place) {
  const tree::Comparison comparison{is_comparison(call.primitive) ? type : nullptr, call.primitive};
  return comparing(std::move(call), place, comparison);
}

bool is_in_doubt(World& world, const tree::Comparison& comparison) {
  const Type* operand = operand_of(world.types, comparison);
  return operand != nullptr && is_in_doubt(*operand);
}

Representation operands_of(World& world, const tree::Comparison& comparison) {
  const Type* operand = operand_of(world.types, comparison);
  if (operand == nullptr) return Representation::Any;
  if (operand->kind == Type::Kind::Named) return representation_of(world.predefined, *operand->declaration);
  const bool has_only_constants = operand->kind == Type::Kind::Row && operand->closed &&
                                  std::ranges::none_of(operand->tags, &Tag::has_argument);
  return has_only_constants ? Representation::Immediate : Representation::Any;
}

}  // namespace authcheck::typing
