// Constructors, records and fields in expressions.
#include <fmt/format.h>

#include <algorithm>

#include "model/typing/expressions.h"
#include "model/typing/selection.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;

void require_public(const Declaration* declaration, Place place) {
  if (declaration != nullptr && declaration->is_private) {
    throw InputError(place, fmt::format("the type {} is private", declaration->name));
  }
}

ExprPtr check_field_value(const Environment& env, const SelectedRecord& record, const Field& field,
                          const syntax::Expr& value) {
  Types& types = env.types();
  if (!is_polymorphic(*record.declaration, field))
    return check_argument(env, value, types.apply(*record.type, field.type));
  const Types::Deeper deeper(types);
  Type* rigid = env.world().demand(field.type, value.place, arguments_of(record));
  ExprPtr checked = check_argument(env, value, rigid);
  check_general(env, *checked, rigid);
  return checked;
}

/// `{ base with ... }` may have other type arguments than `base`, where the fields that it keeps allow.
void keep_fields(const Environment& env, const SelectedRecord& record, Type* base_type, const Variable* base,
                 std::vector<ExprPtr>& fields, Place place) {
  Types& types = env.types();
  const Declaration& declaration = *record.declaration;
  types.spend(16 * fields.size());
  Type* original = types.instantiate(types.named(&declaration, declaration.parameters));
  expect(env, place, base_type, original);
  for (std::uint32_t i = 0; i < fields.size(); ++i) {
    if (fields[i]) continue;
    Type* type = declaration.fields[i].type;
    expect(env, place, types.apply(*original, type), types.apply(*record.type, type), "record's field");
    fields[i] =
        tree::make(tree::GetField{tree::use(base, place), i, block_of(declaration), fields.size()}, place);
  }
}

struct Access {
  ExprPtr record;
  SelectedRecord selected;
  std::uint32_t index = 0;
};

Access check_access(const Environment& env, const syntax::Expr& record, const syntax::Path& label) {
  Type* type = env.types().variable();
  Access access{check(env, record, type), select_record(env, {&label}, type, false)};
  expect(env, record.place, type, access.selected.type);
  access.index = access.selected.positions[0];
  return access;
}

}  // namespace

ExprPtr check_construct(const Environment& env, const syntax::expr::Construct& construct, Place place,
                        Type* expected) {
  const SelectedConstructor selected = select_constructor(env, construct.constructor, expected);
  const auto parts = spread<syntax::expr::Tuple>(construct.argument.get(), selected.arguments.size());
  check_arity(construct.constructor, selected.arguments.size(), parts.size());
  require_public(selected.declaration, place);
  expect(env, place, selected.result, expected);
  std::vector<ExprPtr> fields;
  fields.reserve(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i)
    fields.push_back(check_argument(env, *parts[i], selected.arguments[i]));

  const Constructor* constructor = selected.constructor;
  if (constructor == nullptr) {
    env.world().record(Use{selected.origin, place, selected.result, {}});
    return tree::make(tree::ConstructException{selected.extension, std::move(fields)}, place);
  }
  if (constructor->inline_record) return fields[0];
  const std::string label(constructor->name);
  if (fields.empty()) return tree::make(core::Integer{constructor->tag, label}, place);
  return tree::make(tree::Construct{{.tag = constructor->tag, .label = label}, std::move(fields)}, place);
}

ExprPtr check_record(const Environment& env, const syntax::expr::Record& record, Place place,
                     Type* expected) {
  World& world = env.world();
  Type* base_type = world.types.variable();
  const ExprPtr base = record.base ? check(env, *record.base, base_type) : nullptr;
  std::vector<const syntax::Path*> labels;
  for (const auto& field : record.fields) labels.push_back(&field.label);
  const bool base_decides = base && world.types.expand(expected)->kind == Type::Kind::Variable;
  const SelectedRecord selected = select_record(env, labels, base_decides ? base_type : expected, !base);
  const Declaration& declaration = *selected.declaration;
  require_public(&declaration, place);
  expect(env, place, selected.type, expected);

  std::vector<const syntax::Expr*> written(declaration.fields.size());
  for (std::size_t i = 0; i < labels.size(); ++i)
    written[selected.positions[i]] = record.fields[i].value.get();
  tree::Construct block{block_of(declaration), std::vector<ExprPtr>(written.size()),
                        has_mutable_field(declaration)};
  for (std::size_t i = 0; i < written.size(); ++i) {
    if (written[i] != nullptr)
      block.fields[i] = check_field_value(env, selected, declaration.fields[i], *written[i]);
  }
  if (block.is_mutable && world.trace) world.trace->current->makes_cell = true;
  if (!base) return tree::make(std::move(block), place);
  const Variable* original = world.variable("", place);
  // A mutable field that is kept does not make the copy expansive.
  bool generalizes = tree::is_nonexpansive(*base);
  for (const std::uint32_t i : selected.positions)
    generalizes = generalizes && !declaration.fields[i].is_mutable && tree::is_nonexpansive(*block.fields[i]);
  keep_fields(env, selected, base_type, original, block.fields, record.base->place);
  const tree::Let copy{original, base, tree::make(std::move(block), place)};
  return tree::generalizing_if(generalizes, tree::make(copy, place));
}

ExprPtr check_get(const Environment& env, const syntax::expr::GetField& get, Place place, Type* expected) {
  const Access access = check_access(env, *get.record, get.label);
  Instance instance = arguments_of(access.selected);
  const auto parameters = std::ssize(instance);
  Type* type = env.types().instantiate(access.selected.declaration->fields[access.index].type, instance);
  instance.erase(instance.begin(), instance.begin() + parameters);
  if (!instance.empty()) env.world().record(Use{nullptr, place, type, std::move(instance)});
  expect(env, place, type, expected);
  const auto& declaration = *access.selected.declaration;
  return tree::make(
      tree::GetField{access.record, access.index, block_of(declaration), declaration.fields.size()}, place);
}

ExprPtr check_set(const Environment& env, const syntax::expr::SetField& set, Place place, Type* expected) {
  const Access access = check_access(env, *set.record, set.label);
  const Field& field = access.selected.declaration->fields[access.index];
  if (!field.is_mutable) throw InputError(place, fmt::format("the field {} is not mutable", field.name));
  require_public(access.selected.declaration, place);
  ExprPtr value = check_field_value(env, access.selected, field, *set.value);
  expect(env, place, env.world().predefined.unit, expected);
  return tree::make(tree::SetField{access.record, access.index, std::move(value),
                                   block_of(*access.selected.declaration).label},
                    place);
}

}  // namespace authcheck::typing
