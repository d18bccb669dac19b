// Type declarations, and the constructors of extensible types.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/typing/unify.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using Written = syntax::TypeDeclaration;

/// Translates the parts of one declaration.
class Definer {
 public:
  Definer(const Environment& env, const std::vector<syntax::Name>& names,
          const std::vector<Type*>& parameters)
      : env_(env), names_(names), parameters_(parameters) {}

  [[nodiscard]] Type* type(const syntax::TypePtr& type) const {
    return translate_closed(env_, names_, parameters_, *type);
  }

  [[nodiscard]] std::vector<Field> fields(const std::vector<syntax::FieldDeclaration>& written) const {
    std::vector<Field> result;
    std::set<std::string_view> seen;
    for (const syntax::FieldDeclaration& field : written) {
      if (!seen.insert(field.name.text).second) {
        throw InputError(field.name.place, "two fields are named " + field.name.text);
      }
      result.push_back({field.name.text, type(field.type), field.is_mutable});
    }
    return result;
  }

  /// An inline record is a block with this tag and label.
  [[nodiscard]] std::vector<Type*> arguments(const syntax::ConstructorDeclaration& constructor,
                                             std::int64_t tag, std::string_view label) const {
    std::vector<Type*> result;
    for (const syntax::TypePtr& argument : constructor.arguments) result.push_back(type(argument));
    if (constructor.fields.empty()) return result;
    Declaration* record = env_.world().declare({.name = constructor.name.text,
                                                .place = constructor.name.place,
                                                .kind = Declaration::Kind::Record,
                                                .parameters = parameters_,
                                                .fields = fields(constructor.fields),
                                                .block_tag = tag,
                                                .block_label = label});
    return {env_.types().named(record, parameters_)};
  }

  [[nodiscard]] std::vector<Constructor> constructors(const Written& written) const {
    std::vector<Constructor> result;
    std::set<std::string_view> seen;
    std::int64_t constants = 0;
    std::int64_t blocks = 0;
    for (const syntax::ConstructorDeclaration& constructor : written.constructors) {
      const std::string& name = constructor.name.text;
      if (!seen.insert(name).second)
        throw InputError(constructor.name.place, "two constructors are named " + name);
      const std::int64_t tag =
          constructor.arguments.empty() && constructor.fields.empty() ? constants++ : blocks++;
      result.push_back({.name = name, .tag = tag});
      if (constructor.result) continue;
      result.back().arguments = arguments(constructor, tag, name);
      result.back().inline_record = !constructor.fields.empty();
    }
    return result;
  }

 private:
  const Environment& env_;
  const std::vector<syntax::Name>& names_;
  const std::vector<Type*>& parameters_;
};

bool has_open_row(const Written& written) {
  const auto* row = written.manifest ? std::get_if<syntax::type::Variant>(&written.manifest->node) : nullptr;
  return row != nullptr && row->bound != syntax::type::Variant::Bound::Exact;
}

Declaration* start(const Environment& env, const Written& written) {
  Declaration declaration{.name = std::string(env.prefix) + written.name.text,
                          .place = written.name.place,
                          .kind = static_cast<Declaration::Kind>(written.kind),
                          .covariant = written.covariant,
                          .is_private = written.is_private};
  for (std::size_t i = 0; i < written.parameters.size(); ++i) {
    declaration.parameters.push_back(env.types().generic_variable());
  }
  declaration.is_immediate = written.immediate;
  if (written.unboxed) declaration.unsupported = "an unboxed type";
  if (std::ranges::any_of(written.constructors, [](const auto& c) { return c.result != nullptr; })) {
    declaration.unsupported = "a GADT";
  }
  return env.world().declare(std::move(declaration));
}

/// Whether expanding `type` leads to `declaration` without passing a polymorphic variant.
bool leads_to(Types& types, Type* type, const Declaration* declaration, std::set<const void*>& seen) {
  type = types.expand(type);
  if (type->kind == Type::Kind::Row || !seen.insert(type).second) return false;
  return type->declaration == declaration || std::ranges::any_of(type->parts, [&](Type* part) {
           return leads_to(types, part, declaration, seen);
         });
}

bool is_regular(Type* type, const Declaration* declaration, std::set<const void*>& seen) {
  type = resolve(type);
  if (!seen.insert(type).second) return true;
  if (type->declaration == declaration) return type->parts == declaration->parameters;
  return std::ranges::all_of(type->parts, [&](Type* part) { return is_regular(part, declaration, seen); });
}

void define_manifest(const Environment& env, const Written& written, Declaration& declaration) {
  if (!written.constraints.empty() || (written.is_private && has_open_row(written))) {
    declaration.manifest = env.types().unknown();
    declaration.unsupported = "a type with constraints";
    return;
  }
  if (!written.manifest) return;
  Type* manifest = Definer(env, written.parameters, declaration.parameters).type(written.manifest);
  std::set<const void*> seen;
  if (leads_to(env.types(), manifest, &declaration, seen)) {
    throw InputError(written.name.place,
                     fmt::format("the type abbreviation {} is cyclic", written.name.text));
  }
  seen.clear();
  if (!is_regular(manifest, &declaration, seen)) {
    throw InputError(written.name.place, fmt::format("{} recurs with other parameters", written.name.text));
  }
  const bool hidden = written.is_private && written.kind == Written::Kind::Abstract;
  (hidden ? declaration.private_manifest : declaration.manifest) = manifest;
}

/// `type t = u = A | B` must repeat the definition of `u`, since both lay out the same values.
void check_repetition(Types& types, Declaration& declaration) {
  if (declaration.manifest == nullptr || declaration.kind == Declaration::Kind::Abstract) return;
  const Type* other = resolve(declaration.manifest);
  if (other->kind != Type::Kind::Named || other->declaration->kind == Declaration::Kind::Abstract) {
    other = types.expand(declaration.manifest);
  }
  if (other->kind == Type::Kind::Unknown) return;
  const auto same = [&](Type* mine, Type* theirs) {
    return may_be_equal(types, mine, types.apply(*other, theirs));
  };
  const auto same_field = [&](const Field& a, const Field& b) {
    return a.name == b.name && a.is_mutable == b.is_mutable && same(a.type, b.type);
  };
  const auto same_constructor = [&](Constructor& a, const Constructor& b) {
    if (a.inline_record && b.inline_record) a.arguments = {types.apply(*other, b.arguments[0])};
    return a.name == b.name && std::ranges::equal(a.arguments, b.arguments, same);
  };
  if (other->kind != Type::Kind::Named || other->declaration->kind != declaration.kind ||
      !std::ranges::equal(declaration.fields, other->declaration->fields, same_field) ||
      !std::ranges::equal(declaration.constructors, other->declaration->constructors, same_constructor)) {
    throw InputError(declaration.place,
                     "this definition differs from that of " + Printer()(declaration.manifest));
  }
}

/// 1 for a covariant position, -1 for a contravariant one, and 0 for one that is both.
using Polarity = int;

/// Clears `covariant` for each parameter that occurs in another way. Says whether any was cleared.
bool restrict_variance(Declaration& declaration, Type* type, Polarity polarity,
                       std::set<std::pair<Type*, Polarity>>& seen) {
  if (type == nullptr || !seen.emplace(resolve(type), polarity).second) return false;
  type = resolve(type);
  bool changed = false;
  for (std::size_t i = 0; i < declaration.parameters.size(); ++i) {
    if (type != declaration.parameters[i] || polarity == 1 || !declaration.covariant[i]) continue;
    declaration.covariant[i] = false;
    changed = true;
  }
  for (std::size_t i = 0; i < type->parts.size(); ++i) {
    Polarity inner = type->kind == Type::Kind::Arrow && i == 0 ? -polarity : polarity;
    if (type->kind == Type::Kind::Named && !type->declaration->covariant[i]) inner = 0;
    changed = restrict_variance(declaration, type->parts[i], inner, seen) || changed;
  }
  return changed;
}

bool restrict_variance(Declaration& declaration) {
  // The model of a suspension is a cell, which OCaml's is not.
  if (declaration.name == "Lazy.t" && declaration.place.source->builtin) return false;
  std::set<std::pair<Type*, Polarity>> seen;
  bool changed = false;
  const auto visit = [&](Type* type, Polarity polarity) {
    changed = restrict_variance(declaration, type, polarity, seen) || changed;
  };
  visit(declaration.manifest, 1);
  for (const Field& field : declaration.fields) visit(field.type, field.is_mutable ? 0 : 1);
  for (const Constructor& constructor : declaration.constructors) {
    for (Type* argument : constructor.arguments) visit(argument, 1);
  }
  return changed;
}

}  // namespace

void infer_variance(const std::vector<Declaration*>& group) {
  for (Declaration* declaration : group) {
    const bool defined = declaration->manifest != nullptr ||
                         declaration->kind == Declaration::Kind::Variant ||
                         declaration->kind == Declaration::Kind::Record;
    if (defined && !(declaration->is_private && declaration->manifest == nullptr))
      declaration->covariant.assign(declaration->parameters.size(), declaration->unsupported.empty());
  }
  while (
      std::ranges::any_of(group, [](Declaration* declaration) { return restrict_variance(*declaration); })) {
  }
}

std::vector<Member> declare_types(const Environment& env, const syntax::item::Types& item) {
  std::vector<Declaration*> group;
  Environment inner = env;
  for (const Written& written : item.declarations) {
    group.push_back(start(env, written));
    if (item.recursive && !item.destructive)
      inner.add({{Space::Type, written.name.text, {}, group.back()}, {}});
  }
  for (std::size_t i = 0; i < group.size(); ++i) define_manifest(inner, item.declarations[i], *group[i]);
  for (std::size_t i = 0; i < group.size(); ++i) {
    const Written& written = item.declarations[i];
    if (!written.constraints.empty()) continue;
    const Definer definer(inner, written.parameters, group[i]->parameters);
    group[i]->fields = definer.fields(written.fields);
    group[i]->constructors = definer.constructors(written);
  }
  std::vector<Member> members;
  for (std::size_t i = 0; i < group.size(); ++i) {
    check_repetition(env.types(), *group[i]);
    for (Member& member : members_of(item.declarations[i].name.text, group[i])) members.push_back(member);
  }
  infer_variance(group);
  return members;
}

Extension declare_extension(const Environment& env, const syntax::ConstructorDeclaration& constructor,
                            const syntax::item::TypeExtension* extension) {
  if (constructor.result) throw Outside{constructor.name.place, "a GADT"};
  const std::vector<syntax::Name> none;
  std::vector<Type*> parameters;
  Type* result = env.world().predefined.exception;
  if (extension != nullptr) {
    const Declaration* extended = *find(env, Space::Type, extension->type).member.as<Declaration*>();
    if (extended->parameters.size() != extension->parameters.size()) {
      throw InputError(extension->type.place, "the type has another number of parameters");
    }
    for (std::size_t i = 0; i < extended->parameters.size(); ++i)
      parameters.push_back(env.types().generic_variable());
    result = env.types().named(extended, parameters);
    const Declaration* base = env.types().expand(result)->declaration;
    if (env.types().expand(result)->kind != Type::Kind::Unknown &&
        (base == nullptr || base->kind != Declaration::Kind::Extensible)) {
      throw InputError(extension->type.place, fmt::format("the type {} is not extensible", extended->name));
    }
  }
  const Definer definer(env, extension != nullptr ? extension->parameters : none, parameters);
  return {definer.arguments(constructor, 0, ""), result,
          env.world().variable(constructor.name.text, constructor.name.place)};
}

}  // namespace authcheck::typing
