#include "model/typing/written_types.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/typing/unify.h"

namespace authcheck::typing {
namespace {

class Translator {
 public:
  Translator(const Environment& env, Place place) : env_(env), types_(env.types()), place_(place) {}

  Type* operator()(const syntax::type::Any& /*any*/) const { return types_.variable(); }

  Type* operator()(const syntax::type::Var& variable) const {
    if (env_.type_variables->closed && !env_.type_variables->named.contains(variable.name)) {
      throw InputError(place_, fmt::format("the type variable '{} is not a parameter", variable.name));
    }
    return named(variable.name);
  }

  Type* operator()(const syntax::type::Arrow& arrow) const {
    const Label label = label_of(arrow.label);
    Type* from = translate(env_, *arrow.from);
    if (label.kind == Label::Kind::Optional) from = env_.world().option_of(from);
    return types_.arrow(from, translate(env_, *arrow.to), label);
  }

  Type* operator()(const syntax::type::Tuple& tuple) const { return types_.tuple(all(tuple.items)); }

  Type* operator()(const syntax::type::Constr& constr) const {
    const Declaration* declaration = *find(env_, Space::Type, constr.path).member.as<Declaration*>();
    std::vector<Type*> arguments = all(constr.arguments);
    const std::size_t arity = declaration->parameters.size();
    if (arguments.size() == 1 && std::holds_alternative<syntax::type::Any>(constr.arguments[0]->node)) {
      while (arguments.size() < arity) arguments.push_back(types_.variable());
    }
    if (arguments.size() != arity) {
      throw InputError(place_, fmt::format("the type {} takes {} argument(s), but is given {}",
                                           to_string(constr.path), arity, arguments.size()));
    }
    return declaration->stands_for_variable ? declaration->manifest
                                            : types_.named(declaration, std::move(arguments));
  }

  Type* operator()(const syntax::type::Alias& alias) const {
    const bool is_new = !env_.type_variables->named.contains(alias.variable.text);
    if (!is_new && env_.type_variables->closed) throw Outside{place_, "a type with constraints"};
    Type* variable = named(alias.variable.text);
    Type* type = translate(env_, *alias.type);
    if (is_new && variables_of(type).empty()) return env_.type_variables->named[alias.variable.text] = type;
    if (env_.type_variables->closed) variable->level = types_.level() + 1;
    expect(env_, place_, type, variable, "alias");
    return type;
  }

  Type* operator()(const syntax::type::Poly& poly) const {
    auto& names = env_.type_variables->named;
    const auto outer = names;
    for (const syntax::Name& name : poly.variables) names[name.text] = types_.generic_variable();
    Type* body = translate(env_, *poly.body);
    for (const syntax::Name& name : poly.variables) names.erase(name.text);
    names.insert(outer.begin(), outer.end());
    return body;
  }

  Type* operator()(const syntax::type::Variant& variant) const {
    std::map<std::string_view, std::pair<Tag, Type*>> cases;
    const auto add = [&](Tag tag, Type* argument) {
      tag.required = variant.bound != syntax::type::Variant::Bound::AtMost ||
                     std::ranges::count(variant.required, tag.name, &syntax::Name::text) != 0;
      const auto [entry, added] = cases.try_emplace(tag.name, tag, argument);
      if (!added && (entry->second.first.has_argument != tag.has_argument ||
                     !unify(types_, entry->second.second, argument))) {
        throw InputError(place_, fmt::format("the tag `{} has two different types", tag.name));
      }
    };
    for (const syntax::TypePtr& inherited : variant.inherited) {
      const Type* row = types_.expand(translate(env_, *inherited));
      if (row->kind == Type::Kind::Unknown) return types_.unknown();
      if (row->kind != Type::Kind::Row || is_variable(*row)) {
        throw InputError(inherited->place, "this is not a closed polymorphic variant type");
      }
      for (std::size_t i = 0; i < row->tags.size(); ++i) add(row->tags[i], row->parts[i]);
    }
    for (const syntax::type::Variant::Tag& tag : variant.tags) {
      if (tag.arguments.size() + (tag.constant ? 1 : 0) > 1) throw Outside{place_, "a conjunctive type"};
      add({tag.name.text, !tag.constant},
          tag.constant ? env_.world().predefined.unit : translate(env_, *tag.arguments[0]));
    }
    std::vector<std::pair<Tag, Type*>> sorted;
    sorted.reserve(cases.size());
    for (const auto& entry : cases) sorted.push_back(entry.second);
    return types_.row(std::move(sorted), variant.bound != syntax::type::Variant::Bound::AtLeast);
  }

  Type* operator()(const syntax::type::Package& /*package*/) const { return types_.unknown(); }

  Type* operator()(const syntax::type::Open& open) const {
    Environment inner = env_;
    inner.open(module_of(find_module(env_, open.module)), {});
    return translate(inner, *open.body);
  }

  Type* operator()(const syntax::Unsupported& /*form*/) const { return types_.unknown(); }

 private:
  [[nodiscard]] Type* named(std::string_view name) const {
    Type*& variable = env_.type_variables->named[name];
    if (variable == nullptr) variable = types_.make({.level = env_.type_variables->level});
    return variable;
  }

  [[nodiscard]] std::vector<Type*> all(const std::vector<syntax::TypePtr>& items) const {
    std::vector<Type*> result;
    result.reserve(items.size());
    for (const syntax::TypePtr& item : items) result.push_back(translate(env_, *item));
    return result;
  }

  const Environment& env_;
  Types& types_;
  Place place_;
};

}  // namespace

Label label_of(const syntax::Label& label) {
  switch (label.kind) {
    case syntax::Label::Kind::Labelled: return {Label::Kind::Labelled, label.name};
    case syntax::Label::Kind::Optional: return {Label::Kind::Optional, label.name};
    default: return {};
  }
}

Type* translate(const Environment& env, const syntax::Type& type) {
  try {
    return std::visit(Translator(env, type.place), type.node);
  } catch (const Outside& outside) {
    return env.world().unknown(outside);
  }
}

Type* translate_scheme(Environment env, const syntax::Type& type) {
  Type* result = nullptr;
  {
    const Types::Deeper deeper(env.types());
    env.type_variables = std::make_shared<TypeVariables>(TypeVariables{.level = env.types().level()});
    result = translate(env, type);
  }
  env.types().generalize(result);
  return result;
}

Type* translate_closed(Environment env, const std::vector<syntax::Name>& names,
                       const std::vector<Type*>& parameters, const syntax::Type& type) {
  env.type_variables = std::make_shared<TypeVariables>(TypeVariables{.closed = true});
  for (std::size_t i = 0; i < names.size(); ++i) env.type_variables->named[names[i].text] = parameters[i];
  const Types::Deeper deeper(env.types());
  Type* result = translate(env, type);
  if (!std::ranges::all_of(variables_of(result),
                           [](const Type* one) { return one->generic || one->rigid; })) {
    throw InputError(type.place, "this type has a variable that is not a parameter");
  }
  return result;
}

void expect(const Environment& env, Place place, Type* actual, Type* expected, std::string_view what) {
  if (unify(env.types(), actual, expected)) return;
  Printer print;
  const std::string has = print(actual);
  throw InputError(place, fmt::format("this {} has type {}, but {} is expected", what, has, print(expected)));
}

}  // namespace authcheck::typing
