#include "model/typing/floats.h"

#include <algorithm>

namespace authcheck::typing {
namespace {

bool is_float(World& world, Type* type) {
  const Declaration* declaration = world.types.expand(type)->declaration;
  if (declaration != nullptr && declaration->private_manifest != nullptr)
    return is_float(world, world.types.apply(*world.types.expand(type), declaration->private_manifest));
  return declaration == world.predefined.floating->declaration;
}

bool is_float_array(World& world, Type* type) {
  type = world.types.expand(type);
  const Declaration* declaration = type->declaration;
  return declaration != nullptr && declaration->name == "array" && declaration->place.source->builtin &&
         is_float(world, type->parts[0]);
}

}  // namespace

tree::ExprPtr with_type(const tree::ExprPtr& expr, Type* type) {
  tree::Expr typed = *expr;
  typed.type = type;
  return std::make_shared<const tree::Expr>(std::move(typed));
}

bool involves_float_array(World& world, Type* type) {
  if (type == nullptr) return false;
  for (type = world.types.expand(type); type->kind == Type::Kind::Arrow;
       type = world.types.expand(type->parts[1])) {
    if (is_float_array(world, type->parts[0])) return true;
  }
  return is_float_array(world, type);
}

bool is_record_of_floats(World& world, const Declaration& declaration) {
  return !declaration.fields.empty() && std::ranges::all_of(declaration.fields, [&](const Field& field) {
    return is_float(world, field.type);
  });
}

}  // namespace authcheck::typing
