// Names and calls: labels are matched with parameters here, and are gone afterwards.
#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "model/typing/comparisons.h"
#include "model/typing/expressions.h"
#include "model/typing/floats.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;
using Argument = syntax::expr::Apply::Argument;

bool is_optional(const Label& label) { return label.kind == Label::Kind::Optional; }
bool is_unlabelled(const Argument* argument) { return argument->label.kind == syntax::Label::Kind::None; }

bool is_false(const syntax::Expr& expr) {
  const auto* construct = std::get_if<syntax::expr::Construct>(&expr.node);
  return construct != nullptr && construct->constructor.name == "false";
}

/// One parameter of the function that is called.
struct Passed {
  Label label;
  Type* type = nullptr;
  const Argument* argument = nullptr;
  bool omitted = false;  ///< A later call will give it. Without an argument it is otherwise `None`.
  ExprPtr value;
};

/// OCaml lets a call with no labels give all the parameters of a function that has some.
bool ignores_labels(Types& types, Type* function, const std::vector<const Argument*>& arguments) {
  if (!std::ranges::all_of(arguments, is_unlabelled)) return false;
  std::size_t required = 0;
  bool labelled = false;
  const Type* type = types.expand(function);
  for (; type->kind == Type::Kind::Arrow; type = types.expand(type->parts[1])) {
    required += is_optional(type->label) ? 0 : 1;
    labelled = labelled || type->label.kind == Label::Kind::Labelled;
  }
  return labelled && required == arguments.size() && type->kind != Type::Kind::Variable;
}

/// Pairs the arguments with the parameters. `function` becomes what is left of its type.
std::vector<Passed> arrange(const Environment& env, Type*& function, std::vector<const Argument*> rest,
                            Place place) {
  Types& types = env.types();
  Type* const whole = function;
  std::unordered_set<const void*>& calls_in_order = env.world().choices->calls_in_order;
  if (!env.world().transparent() && ignores_labels(types, function, rest)) calls_in_order.insert(rest[0]);
  const bool in_order = calls_in_order.contains(rest[0]);
  std::vector<Passed> passed;
  while (!rest.empty()) {
    Type* type = types.expand(function);
    if (type->kind == Type::Kind::Unknown) {
      const std::string reason =
          type->cause != nullptr ? "that rests on " + *type->cause : "whose type is not supported";
      throw Outside{.place = place, .what = "a call of a function " + reason, .cause = type->cause};
    }
    if (type->kind == Type::Kind::Variable && !type->rigid) {
      const Label label = label_of(rest[0]->label);
      Type* from = is_optional(label) ? env.world().option_of(types.variable()) : types.variable();
      expect(env, place, type, types.arrow(from, types.variable(), label));
      type = types.expand(type);
    }
    if (type->kind != Type::Kind::Arrow) {
      const std::string reason = passed.empty() ? "it is not a function" : "it takes no such argument";
      throw InputError(passed.empty() ? place : rest[0]->value->place,
                       fmt::format("what is applied here has type {}: {}", Printer()(whole), reason));
    }
    types.spend(rest.size() / 16);
    Passed next{type->label, type->parts[0]};
    const auto given = std::ranges::find_if(rest, [&](const Argument* argument) {
      return in_order ? !is_optional(next.label) : argument->label.name == next.label.name;
    });
    if (given != rest.end()) {
      next.argument = *given;
      rest.erase(given);
    } else {
      next.omitted = !is_optional(next.label) || std::ranges::none_of(rest, is_unlabelled);
    }
    passed.push_back(next);
    function = type->parts[1];
  }
  return passed;
}

ExprPtr check_passed(const Environment& env, const Passed& passed, Place place) {
  if (passed.argument == nullptr) return passed.omitted ? nullptr : tree::none(place);
  const syntax::Expr& value = *passed.argument->value;
  if (!is_optional(passed.label) || passed.argument->label.kind == syntax::Label::Kind::Optional) {
    return check_argument(env, value, passed.type);
  }
  Type* inner = env.types().variable();
  expect(env, value.place, env.world().option_of(inner), passed.type);
  return tree::some(check_argument(env, value, inner));
}

ExprPtr call(const ExprPtr& function, std::span<const Passed> passed, Place place) {
  if (passed.empty()) return function;
  tree::Apply apply{function, {}};
  for (const Passed& one : passed) apply.arguments.push_back(one.value);
  return tree::make(std::move(apply), place);
}

/// A call that skips a parameter is a function of it. The parameters before that one are applied at once,
/// unless all are optional.
ExprPtr call_with_gaps(World& world, const ExprPtr& function, std::vector<Passed> passed, Place place) {
  const auto gap = std::ranges::find(passed, nullptr, &Passed::value);
  if (gap == passed.end()) return call(function, passed, place);
  const bool waits =
      std::all_of(passed.begin(), gap, [](const Passed& one) { return is_optional(one.label); });
  const auto kept = waits ? passed.begin() : gap;
  // OCaml 4.13 evaluates an argument that waits at each later call, and promises nothing.
  if (!std::all_of(kept, gap, [](const Passed& one) { return tree::is_value(*one.value); }))
    throw Outside{place, "a computed optional argument in a call that skips a later parameter"};

  std::vector<tree::PatternPtr> patterns;
  std::vector<ExprPtr> values;
  const auto evaluate_now = [&](const ExprPtr& value) {
    if (std::holds_alternative<tree::Path>(value->node)) return value;
    const Variable* variable = world.variable("", place);
    patterns.push_back(tree::bind(variable));
    values.push_back(value);
    return tree::use(variable, place);
  };
  const ExprPtr partial = evaluate_now(call(function, {passed.begin(), kept}, place));
  for (Passed& later : std::span(kept, passed.end())) {
    if (later.value) later.value = evaluate_now(later.value);
  }
  const Variable* parameter = world.variable(gap->label.name, place);
  gap->value = tree::use(parameter, place);
  const tree::Function rest{"fun", {parameter}, call_with_gaps(world, partial, {kept, passed.end()}, place)};
  return tree::bind_all(std::move(patterns), std::move(values), tree::make(rest, place), place);
}

/// For the first operand of `||`. Bytecode hands on any integer but 0 as it is, where native code gives
/// `true`.
ExprPtr only_boolean(const ExprPtr& operand) {
  using enum core::Primitive;
  const auto* call = std::get_if<tree::Operate>(&operand->node);
  if (call != nullptr && (call->primitive == Equal || call->primitive == Less)) return operand;
  return tree::make(tree::Operate{Boolean, {operand}}, operand->place);
}

ExprPtr operate(std::string_view primitive, Type* type, std::vector<ExprPtr> operands, Place place) {
  if (primitive == "%and")
    return tree::make(tree::If{operands[0], operands[1], tree::boolean(false, place)}, place);
  if (primitive == "%or")
    return tree::make(tree::If{only_boolean(operands[0]), tree::boolean(true, place), operands[1]}, place);
  if (primitive == "%apply") return tree::make(tree::Apply{operands[0], {operands[1]}}, place);
  if (primitive == "%revapply") return tree::make(tree::Apply{operands[1], {operands[0]}}, place);
  return call_primitive({core::primitive_named(primitive).value(), std::move(operands)}, type, place);
}

/// The forms whose type OCaml infers before it looks at what is expected.
bool is_inferred(const syntax::Expr& expr) {
  namespace e = syntax::expr;
  if (const auto* open = std::get_if<e::Open>(&expr.node)) return is_inferred(*open->body);
  if (const auto* sequence = std::get_if<e::Sequence>(&expr.node))
    return is_inferred(*sequence->items.back());
  if (const auto* branch = std::get_if<e::If>(&expr.node)) {
    return branch->otherwise && is_inferred(*branch->then) && is_inferred(*branch->otherwise);
  }
  return std::holds_alternative<e::Ident>(expr.node) || std::holds_alternative<e::Apply>(expr.node) ||
         std::holds_alternative<e::GetField>(expr.node) || std::holds_alternative<e::Constraint>(expr.node) ||
         std::holds_alternative<e::Coerce>(expr.node);
}

bool is_plain_arrow(const Type& type) {
  return type.kind == Type::Kind::Arrow && type.label.kind == Label::Kind::None;
}

/// Whether it is `&&` or `||` under annotations, which do not keep OCaml from skipping the second operand.
bool is_connective(const Environment& env, const syntax::Expr& expr) {
  namespace e = syntax::expr;
  if (const auto* typed = std::get_if<e::Constraint>(&expr.node)) return is_connective(env, *typed->value);
  if (const auto* coerced = std::get_if<e::Coerce>(&expr.node)) return is_connective(env, *coerced->value);
  if (const auto* general = std::get_if<e::NewType>(&expr.node)) return is_connective(env, *general->body);
  const auto* name = std::get_if<e::Ident>(&expr.node);
  if (name == nullptr) return false;
  const std::string_view primitive = find(env, Space::Value, name->path).member.as<Value>()->primitive;
  return primitive == "%and" || primitive == "%or";
}

ExprPtr name_entry(World& world, Entry entry, Type* type, Place place) {
  const Value& value = *entry.member.as<Value>();
  const ExprPtr name = name_value(std::move(entry.path), comparison_at(world.types, value, type), place);
  const Source* source = value.origin->place.source;
  return source != nullptr && source->builtin && !place.source->builtin ? with_type(name, type) : name;
}

ExprPtr check_call(const Environment& env, const syntax::Expr& callee, std::vector<const Argument*> arguments,
                   Place place, Type* expected) {
  World& world = env.world();
  std::string_view primitive;
  core::Risks risks;
  Type* type = nullptr;
  ExprPtr function;
  if (const auto* name = std::get_if<syntax::expr::Ident>(&callee.node)) {
    Entry entry = find(env, Space::Value, name->path);
    primitive = entry.member.as<Value>()->primitive;
    if (!primitive.empty()) risks = entry.member.as<Value>()->origin->risks;
    type = world.use(*entry.member.as<Value>(), name->path.place);
    function = name_entry(world, std::move(entry), type, name->path.place);
  } else {
    if (is_connective(env, callee))
      throw Outside{callee.place, "a call of `&&` or `||` with a type annotation"};
    type = world.types.variable();
    function = check(env, callee, type);
  }
  // OCaml types `x |> f` and `f @@ x` as `f x`, labels and all.
  if ((primitive == "%apply" || primitive == "%revapply") && arguments.size() == 2 &&
      std::ranges::all_of(arguments, is_unlabelled)) {
    const std::size_t applied = primitive == "%apply" ? 0 : 1;
    const syntax::Expr& inner = *arguments[applied]->value;
    if (is_inferred(inner)) return check_call(env, inner, {arguments[1 - applied]}, place, expected);
  }

  Type* const whole = type;
  std::vector<Passed> passed = arrange(env, type, std::move(arguments), callee.place);
  for (Passed& one : passed) {
    one.value = check_passed(env, one, place);
    if (world.trace && one.argument != nullptr && is_optional(one.label) && !is_false(*one.argument->value)) {
      world.trace->current->options.emplace_back(one.label.name, one.argument->value->place);
    }
  }
  for (auto one = passed.rbegin(); one != passed.rend(); ++one) {
    if (one->omitted) type = world.types.arrow(one->type, type, one->label);
  }
  expect(env, place, type, expected);

  // To OCaml each call is expansive, unless it raises or leaves out the first parameter.
  const auto is_inert = [](const ExprPtr& part) { return !part || tree::is_nonexpansive(*part); };
  const bool generalizes = (passed[0].omitted || (primitive == "%raise" && passed.size() == 1)) &&
                           is_inert(function) && std::ranges::all_of(passed, is_inert, &Passed::value);
  const std::size_t arity = primitive.empty() ? 0 : primitive_arity(primitive);
  if (arity == 0 || passed.size() < arity || std::ranges::any_of(passed, &Passed::omitted)) {
    return tree::generalizing_if(generalizes, call_with_gaps(world, function, std::move(passed), place));
  }
  std::vector<ExprPtr> operands;
  for (const Passed& one : std::span(passed).first(arity)) operands.push_back(one.value);
  const ExprPtr operation = tree::at_risk(operate(primitive, whole, std::move(operands), place), risks);
  return tree::generalizing_if(generalizes, call(operation, std::span(passed).subspan(arity), place));
}

}  // namespace

std::size_t primitive_arity(std::string_view primitive) {
  if (primitive == "%and" || primitive == "%or" || primitive == "%apply" || primitive == "%revapply")
    return 2;
  const auto known = core::primitive_named(primitive);
  return known ? core::arity(*known) : 0;
}

ExprPtr primitive_function(World& world, std::string_view primitive, Type* type, core::Risks risks,
                           std::string_view name, Place place) {
  tree::Function function{std::string(name), {}, nullptr};
  std::vector<ExprPtr> operands;
  for (std::size_t i = primitive_arity(primitive); i > 0; --i) {
    operands.push_back(tree::use(function.parameters.emplace_back(world.variable("", place)), place));
  }
  function.body = tree::at_risk(operate(primitive, type, std::move(operands), place), risks);
  return tree::make(std::move(function), place);
}

ExprPtr check_identifier(const Environment& env, const syntax::Path& path, Type* expected) {
  Entry entry = find(env, Space::Value, path);
  Type* type = env.world().use(*entry.member.as<Value>(), path.place);
  expect(env, path.place, type, expected);
  return name_entry(env.world(), std::move(entry), type, path.place);
}

ExprPtr check_apply(const Environment& env, const syntax::expr::Apply& apply, Place place, Type* expected) {
  std::vector<const Argument*> arguments;
  for (const Argument& argument : apply.arguments) arguments.push_back(&argument);
  return check_call(env, *apply.function, std::move(arguments), place, expected);
}

ExprPtr check_argument(const Environment& env, const syntax::Expr& expr, Type* expected) {
  Types& types = env.types();
  if (!is_plain_arrow(*types.expand(expected)) || !is_inferred(expr)) return check(env, expr, expected);
  Type* type = types.variable();
  ExprPtr function = check(env, expr, type);
  std::vector<ExprPtr> arguments;
  Type* rest = types.expand(type);
  for (; rest->kind == Type::Kind::Arrow && is_optional(rest->label); rest = types.expand(rest->parts[1])) {
    arguments.push_back(tree::none(expr.place));
  }
  if (arguments.empty() || !(is_plain_arrow(*rest) || rest->kind == Type::Kind::Variable)) {
    expect(env, expr.place, type, expected);
    return function;
  }
  expect(env, expr.place, rest, expected);
  const Variable* whole = env.world().variable("", expr.place);
  const Variable* parameter = env.world().variable("", expr.place);
  arguments.push_back(tree::use(parameter, expr.place));
  const ExprPtr body =
      tree::make(tree::Apply{tree::use(whole, expr.place), std::move(arguments)}, expr.place);
  const ExprPtr wrapper = tree::make(tree::Function{"fun", {parameter}, body}, expr.place);
  return tree::make(tree::Let{whole, std::move(function), wrapper}, expr.place);
}

}  // namespace authcheck::typing
