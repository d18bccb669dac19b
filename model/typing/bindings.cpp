// `let` and `let rec`, with generalization.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/typing/coverage.h"
#include "model/typing/expressions.h"
#include "model/typing/recursion.h"
#include "model/typing/risks.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;

struct Checked {
  TypedPattern pattern;
  Type* type = nullptr;
  bool annotated_polymorphic = false;
  ExprPtr value;
  Span uses;
};

/// The arrows that the text of a recursive function shows, so that earlier calls can use its labels.
Type* approximate(World& world, const syntax::Expr& expr) {
  Types& types = world.types;
  if (const auto* fun = std::get_if<syntax::expr::Fun>(&expr.node)) {
    const Label label = label_of(fun->label);
    Type* from = label.kind == Label::Kind::Optional ? world.option_of(types.variable()) : types.variable();
    return types.arrow(from, approximate(world, *fun->body), label);
  }
  if (const auto* let = std::get_if<syntax::expr::Let>(&expr.node)) return approximate(world, *let->body);
  const auto* function = std::get_if<syntax::expr::Function>(&expr.node);
  if (function == nullptr || function->cases.empty()) return types.variable();
  return types.arrow(types.variable(), approximate(world, *function->cases[0].body));
}

Checked check_left_side(const Environment& env, const syntax::Binding& binding, bool recursive) {
  Types& types = env.types();
  Checked checked;
  if (binding.annotation) {
    Environment inner = env;
    for (const syntax::Name& name : binding.abstract_types)
      add_abstract_type(inner, name, types.generic_variable());
    checked.type = translate(inner, *binding.annotation);
    checked.annotated_polymorphic = !binding.abstract_types.empty() ||
                                    std::holds_alternative<syntax::type::Poly>(binding.annotation->node);
  } else {
    checked.type = recursive ? approximate(env.world(), *binding.value) : types.variable();
  }
  if (!checked.annotated_polymorphic) {
    checked.pattern = check_pattern(env, *binding.pattern, checked.type);
    settle_tags(types, {&checked.pattern});
    return checked;
  }
  checked.pattern = check_pattern(env, *binding.pattern, types.variable());
  if (tree::sole_variable(*checked.pattern.pattern) == nullptr) {
    throw InputError(binding.place, "only a variable can have a polymorphic type");
  }
  checked.pattern.bound[0].type = checked.type;
  checked.pattern.bound[0].polymorphic = true;
  return checked;
}

ExprPtr check_polymorphic(const Environment& env, const syntax::Binding& binding, Type* scheme) {
  Types& types = env.types();
  const Types::Deeper deeper(types);
  Environment inner = env;
  Type* rigid = env.world().demand(scheme, binding.place);
  if (!binding.abstract_types.empty()) {
    for (const syntax::Name& name : binding.abstract_types) add_abstract_type(inner, name, types.variable());
    expect(env, binding.place, translate(inner, *binding.annotation), rigid);
  }
  ExprPtr value = check(inner, *binding.value, rigid);
  check_general(env, *value, rigid);
  return value;
}

bool is_plain_order(const tree::Function& function) {
  const auto* body = std::get_if<tree::Operate>(&function.body->node);
  if (body == nullptr ||
      (body->primitive != core::Primitive::Compare && body->primitive != core::Primitive::Subtract))
    return false;
  std::set<const Variable*> operands;
  for (const ExprPtr& operand : body->operands) {
    const auto* cast = std::get_if<tree::Operate>(&operand->node);
    const ExprPtr& plain =
        cast != nullptr && cast->primitive == core::Primitive::Identity ? cast->operands[0] : operand;
    if (const auto* path = std::get_if<tree::Path>(&plain->node)) operands.insert(path->root);
  }
  return operands.size() == 2 && operands == std::set(function.parameters.begin(), function.parameters.end());
}

void name_function(const Environment& env, const syntax::Binding& binding, Checked& checked) {
  if (tree::sole_variable(*checked.pattern.pattern) == nullptr) return;
  Variable& variable = *checked.pattern.bound[0].variable;
  const auto* other = std::get_if<syntax::expr::Ident>(&binding.value->node);
  if (other != nullptr && std::holds_alternative<tree::Path>(checked.value->node)) {
    const Variable* origin = find(env, Space::Value, other->path).member.as<Value>()->origin;
    variable.parameters = origin->parameters;
    variable.is_plain_order = origin->is_plain_order;
  }
  const auto* function = std::get_if<tree::Function>(&checked.value->node);
  if (function == nullptr) return;
  variable.is_plain_order = is_plain_order(*function);
  for (const Variable* parameter : function->parameters) variable.parameters.emplace_back(parameter->name);
  const core::Risks risks = binding.place.source->builtin
                                ? risks_of(fmt::format("{}{}", env.prefix, variable.name))
                                : core::Risks();
  checked.value = tree::make(
      tree::Function{std::string(variable.name), function->parameters, tree::at_risk(function->body, risks)},
      checked.value->place);
}

void record_binding(Trace& trace, const Bound& bound, const Checked& checked) {
  if (tree::is_value(*checked.value)) trace.code[bound.variable] = checked.uses;
  if (!bound.polymorphic || tree::is_nonexpansive(*checked.value)) return;
  for (const Type* variable : variables_of(bound.type)) trace.relaxed.insert(variable);
}

std::function<ExprPtr(ExprPtr)> plain(const Environment& env, std::vector<Checked> all, Place place) {
  return [env, all = std::move(all), place](ExprPtr body) {
    if (all.size() == 1)
      return destructure(env, all[0].pattern.pattern, all[0].value, std::move(body), place);
    std::vector<tree::PatternPtr> patterns(all.size());
    std::vector<ExprPtr> values(all.size());
    for (std::size_t i = all.size(); i-- > 0;) {
      patterns[i] = all[i].pattern.pattern;
      values[i] = all[i].value;
      if (is_timeless(env.types(), patterns[i])) continue;
      if (std::any_of(all.begin() + static_cast<std::ptrdiff_t>(i) + 1, all.end(),
                      [](const Checked& later) { return !tree::is_value(*later.value); })) {
        throw Outside{place, "a pattern that can fail before a computation in `let ... and ...`"};
      }
      const Variable* whole = env.world().variable("", place);
      body = destructure(env, std::exchange(patterns[i], tree::bind(whole)), tree::use(whole, place), body,
                         place);
    }
    return tree::bind_all(std::move(patterns), std::move(values), std::move(body), place);
  };
}

std::function<ExprPtr(ExprPtr)> recursive_group(const Environment& env, const std::vector<Checked>& all,
                                                Place place) {
  std::vector<Recursive> group;
  for (const Checked& checked : all) {
    const Variable* variable = tree::sole_variable(*checked.pattern.pattern);
    if (variable == nullptr) throw InputError(place, "`let rec` binds variables only");
    group.push_back({variable, checked.value});
  }
  return tie(env, std::move(group), place);
}

}  // namespace

void check_general(const Environment& env, const tree::Expr& value, Type* rigid) {
  if (tree::is_nonexpansive(value)) return;
  Types& types = env.types();
  const std::vector<Type*> variables = variables_of(rigid);
  const auto count = [&] {
    return std::ranges::count_if(variables,
                                 [&](const Type* one) { return one->rigid && one->level == types.level(); });
  };
  const auto before = count();
  types.restrict_to_covariant(rigid, types.level() - 1);
  if (count() != before) throw InputError(value.place, "this computed value cannot be polymorphic");
}

void add_abstract_type(Environment& env, const syntax::Name& name, Type* rigid) {
  Declaration* declaration = env.world().declare({.name = name.text, .place = name.place, .manifest = rigid});
  declaration->stands_for_variable = true;
  env.add({{Space::Type, name.text, name.place, declaration}, {}});
}

Bindings check_bindings(const Environment& env, bool recursive,
                        const std::vector<syntax::Binding>& bindings) {
  World& world = env.world();
  std::vector<Checked> all;
  {
    const Types::Deeper deeper(world.types);
    Environment inner = env;
    std::set<std::string_view> names;
    for (const syntax::Binding& binding : bindings) {
      for (const Bound& bound : all.emplace_back(check_left_side(env, binding, recursive)).pattern.bound) {
        if (!names.insert(bound.variable->name).second) {
          throw InputError(binding.place,
                           fmt::format("the variable {} is bound twice", bound.variable->name));
        }
        if (recursive) inner.add(entry_of(bound));
      }
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].uses = {bindings[i].value->place, world.uses_so_far()};
      all[i].value = all[i].annotated_polymorphic ? check_polymorphic(inner, bindings[i], all[i].type)
                     : bindings[i].annotation     ? check_argument(inner, *bindings[i].value, all[i].type)
                                                  : check(inner, *bindings[i].value, all[i].type);
      all[i].uses.end = world.uses_so_far();
      name_function(inner, bindings[i], all[i]);
    }
  }
  for (const Checked& checked : all) {
    if (!tree::is_nonexpansive(*checked.value))
      world.types.restrict_to_covariant(checked.type, world.types.level());
  }
  Bindings result;
  for (Checked& checked : all) {
    for (Bound& bound : checked.pattern.bound) {
      bound.polymorphic = world.types.generalize(bound.type);
      if (world.trace) record_binding(*world.trace, bound, checked);
      result.bound.push_back(bound);
    }
  }
  const Place place = bindings[0].place;
  result.around = recursive ? recursive_group(env, all, place) : plain(env, std::move(all), place);
  return result;
}

}  // namespace authcheck::typing
