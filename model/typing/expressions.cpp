#include "model/typing/expressions.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/integer.h"
#include "model/base/overloaded.h"
#include "model/base/reversed.h"
#include "model/syntax/lexer.h"
#include "model/typing/comparisons.h"
#include "model/typing/floats.h"
#include "model/typing/structures.h"
#include "model/typing/unify.h"
#include "model/typing/unspecified.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;

/// `()` is left out, since it has one meaning.
bool has_constructor(const syntax::PatternPtr& pattern) {
  namespace p = syntax::pattern;
  return pattern &&
         match(
             pattern->node, [](const p::Construct& node) { return node.constructor.name != "()"; },
             [](const p::List&) { return true; },
             [](const p::Or& node) { return std::ranges::any_of(node.alternatives, has_constructor); },
             [](const p::Record& node) {
               return std::ranges::any_of(node.fields, has_constructor, &p::Record::Field::pattern);
             },
             [](const auto& node) {
               if constexpr (requires { node.items; })
                 return std::ranges::any_of(node.items, has_constructor);
               if constexpr (requires { node.argument; }) return has_constructor(node.argument);
               if constexpr (requires { node.pattern; }) return has_constructor(node.pattern);
               return false;
             });
}

/// OCaml types the value of `let C x = value in` before its pattern, unless the binding has an attribute.
bool is_typed_as_match(const syntax::expr::Let& let, Place place) {
  const syntax::Binding& first = let.bindings[0];
  if (let.recursive || let.bindings.size() > 1 || first.annotation || !has_constructor(first.pattern))
    return false;
  const auto is_attribute = [](const syntax::Token& token) { return token.text.starts_with("[@"); };
  return std::ranges::none_of(syntax::tokenize({place.source, place.begin, first.place.begin}),
                              is_attribute) &&
         std::ranges::none_of(syntax::tokenize({place.source, first.place.end, let.body->place.begin}),
                              is_attribute);
}

class Checker {
 public:
  Checker(const Environment& env, const syntax::Expr& expr, Type* expected)
      : env_(env),
        world_(env.world()),
        types_(env.types()),
        expr_(expr),
        place_(expr.place),
        expected_(expected) {}

  ExprPtr operator()(const syntax::expr::Ident& ident) const {
    return check_identifier(env_, ident.path, expected_);
  }
  ExprPtr operator()(const syntax::expr::Fun& /*fun*/) const {
    return check_function(env_, expr_, expected_);
  }
  ExprPtr operator()(const syntax::expr::Function& /*fun*/) const {
    return check_function(env_, expr_, expected_);
  }
  ExprPtr operator()(const syntax::expr::Apply& node) const {
    return check_apply(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::Match& node) const {
    return check_match(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::Try& node) const { return check_try(env_, node, place_, expected_); }
  ExprPtr operator()(const syntax::expr::Construct& node) const {
    return check_construct(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::Record& node) const {
    return check_record(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::GetField& node) const {
    return check_get(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::SetField& node) const {
    return check_set(env_, node, place_, expected_);
  }
  ExprPtr operator()(const syntax::expr::LetOperator& node) const {
    return check_let_operator(env_, node, place_, expected_);
  }

  ExprPtr operator()(const syntax::Constant& constant) const {
    if (constant.kind == syntax::Constant::Kind::String &&
        types_.expand(expected_)->declaration == world_.predefined.format) {
      return check_format(env_, constant.text, place_, expected_);
    }
    const auto [type, value] = check_constant(env_, constant, place_);
    has_type(type);
    return value;
  }

  ExprPtr operator()(const syntax::expr::Let& let) const {
    if (is_typed_as_match(let, place_)) {
      const syntax::Binding& only = let.bindings[0];
      return check_match(env_, {only.value, {{only.pattern, nullptr, let.body}}}, only.place, expected_);
    }
    const Bindings bindings = check_bindings(env_, let.recursive, let.bindings);
    return bindings.around(check(with_bound(env_, bindings.bound), *let.body, expected_));
  }

  ExprPtr operator()(const syntax::expr::NewType& node) const {
    Type* rigid = nullptr;
    Type* type = nullptr;
    ExprPtr body;
    {
      const Types::Deeper deeper(types_);
      Environment inner = env_;
      rigid = types_.make({.rigid = true, .level = types_.level()});
      add_abstract_type(inner, node.name, rigid);
      type = types_.variable();
      body = check(inner, *node.body, type);
    }
    rigid->rigid = false;
    has_type(type);
    return body;
  }

  ExprPtr operator()(const syntax::expr::Tuple& tuple) const {
    std::vector<Type*> parts(tuple.items.size());
    std::ranges::generate(parts, [&] { return types_.variable(); });
    has_type(types_.tuple(parts));
    std::vector<ExprPtr> fields;
    fields.reserve(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) fields.push_back(check(env_, *tuple.items[i], parts[i]));
    return make(tree::Construct{{}, std::move(fields)});
  }

  ExprPtr operator()(const syntax::expr::Variant& variant) const {
    const Tag tag{variant.tag, variant.argument != nullptr, true};
    const std::string label = "`" + variant.tag;
    if (!variant.argument) {
      has_type(types_.row({{tag, world_.predefined.unit}}, false));
      return make(core::Integer{hash_tag(tag.name), label});
    }
    Type* argument = types_.variable();
    has_type(types_.row({{tag, argument}}, false));
    return make(tree::Construct{{core::Constructor::Kind::Variant, hash_tag(tag.name), label},
                                {check_argument(env_, *variant.argument, argument)}});
  }

  ExprPtr operator()(const syntax::expr::List& list) const {
    require_plain_cons(env_, expected_, place_);
    Type* item = types_.variable();
    has_type(world_.list_of(item));
    return items(list.items, item);
  }

  ExprPtr operator()(const syntax::expr::Array& array) const {
    Type* item = types_.variable();
    Type* type = prelude_type(env_, "array", {item}, place_);
    has_type(type);
    return with_type(call_prelude("Array.of_list", items(array.items, item), array.items.empty()), type);
  }

  ExprPtr operator()(const syntax::expr::Lazy& lazy) const {
    Type* result = types_.variable();
    has_type(prelude_type(env_, "Lazy.t", {result}, place_));
    const tree::Function suspended{"lazy", {world_.variable("", place_)}, check(env_, *lazy.body, result)};
    return call_prelude("Lazy.from_fun", make(suspended), tree::is_nonexpansive(*suspended.body));
  }

  ExprPtr operator()(const syntax::expr::If& node) const {
    ExprPtr condition = check(env_, *node.condition, world_.predefined.boolean);
    ExprPtr then = check(env_, *node.then, node.otherwise ? expected_ : world_.predefined.unit);
    if (!node.otherwise) has_type(world_.predefined.unit);
    return make(tree::If{std::move(condition), std::move(then),
                         node.otherwise ? check(env_, *node.otherwise, expected_) : tree::unit(place_)});
  }

  ExprPtr operator()(const syntax::expr::Sequence& sequence) const {
    std::vector<ExprPtr> statements;
    for (std::size_t i = 0; i + 1 < sequence.items.size(); ++i)
      statements.push_back(statement(*sequence.items[i]));
    ExprPtr result = check(env_, *sequence.items.back(), expected_);
    for (const ExprPtr& earlier : reversed(statements)) result = then(earlier, result);
    return result;
  }

  /// `let rec loop () = if condition then (body; loop ()) in loop ()`
  ExprPtr operator()(const syntax::expr::While& loop) const {
    const ExprPtr condition = check(env_, *loop.condition, world_.predefined.boolean);
    const ExprPtr body = statement(*loop.body);
    has_type(world_.predefined.unit);
    const Variable* self = world_.variable("while", place_);
    const ExprPtr again = make(tree::Apply{tree::use(self, place_), {tree::unit(place_)}});
    const ExprPtr step = make(tree::If{condition, then(body, again), tree::unit(place_)});
    return make(
        tree::LetRec{{self}, {make(tree::Function{"while", {world_.variable("", place_)}, step})}, again});
  }

  /// `let rec loop i = if i <= last then (body; if i <> max_int then loop (i + 1)) in loop first`
  ExprPtr operator()(const syntax::expr::For& loop) const {
    Type* integer = world_.predefined.integer;
    std::vector<ExprPtr> bounds{check(env_, *loop.first, integer), check(env_, *loop.last, integer)};
    const TypedPattern index = check_pattern(env_, *loop.index, integer);
    const ExprPtr body = check(with_bound(env_, index.bound), *loop.body, types_.variable());
    has_type(world_.predefined.unit);

    const Variable* self = world_.variable("for", place_);
    const Variable* i = index.bound.empty() ? world_.variable("", place_) : index.bound[0].variable;
    const Variable* first = world_.variable("", place_);
    const Variable* last = world_.variable("", place_);
    Type* order = types_.arrow(integer, types_.arrow(integer, world_.predefined.boolean));
    const auto before = [&](const Variable* a, const Variable* b) {
      if (!loop.upward) std::swap(a, b);
      return call_primitive({core::Primitive::Less, {tree::use(a, place_), tree::use(b, place_)}}, order,
                            place_);
    };
    const auto from = [&](const ExprPtr& start) {
      return make(tree::Apply{tree::use(self, place_), {start}});
    };
    const ExprPtr next = make(tree::Operate{loop.upward ? core::Primitive::Add : core::Primitive::Subtract,
                                            {tree::use(i, place_), make(core::Integer{1, ""})}});
    // The test comes first, so that the last iteration is like the others. The index must not wrap.
    const ExprPtr edge = make(core::Integer{loop.upward ? integer::kMax : integer::kMin, ""});
    const ExprPtr at_edge = make(tree::Operate{core::Primitive::Equal, {tree::use(i, place_), edge}});
    const ExprPtr again = then(body, make(tree::If{at_edge, tree::unit(place_), from(next)}));
    const ExprPtr step = make(tree::If{before(last, i), tree::unit(place_), again});
    const ExprPtr whole =
        make(tree::LetRec{{self}, {make(tree::Function{"for", {i}, step})}, from(tree::use(first, place_))});
    return tree::bind_all({tree::bind(first), tree::bind(last)}, std::move(bounds), whole, place_);
  }

  ExprPtr operator()(const syntax::expr::Constraint& constraint) const {
    Type* type = translate(env_, *constraint.type);
    ExprPtr value = check_argument(env_, *constraint.value, type);
    has_type(type);
    return value;
  }

  ExprPtr operator()(const syntax::expr::Coerce& node) const {
    Type* from = node.from ? translate(env_, *node.from) : types_.variable();
    Type* to = translate(env_, *node.to);
    ExprPtr value = check(env_, *node.value, from);
    if (!coerce(types_, from, to)) {
      Printer print;
      const std::string source = print(from);
      throw InputError(place_, fmt::format("the type {} is not a subtype of {}", source, print(to)));
    }
    has_type(to);
    return value;
  }

  ExprPtr operator()(const syntax::expr::LetModule& let) const {
    return locally(*let.body, [&](Environment& inner) { return bind_module(inner, let.name, *let.module); });
  }

  ExprPtr operator()(const syntax::expr::LetException& let) const {
    return locally(*let.body, [&](Environment& inner) { return bind_exception(inner, let.constructor); });
  }

  ExprPtr operator()(const syntax::expr::Open& open) const {
    if (std::holds_alternative<syntax::module_expr::Ident>(open.module->node)) {
      Environment inner = env_;
      open_module(inner, *open.module);
      return check(inner, *open.body, expected_);
    }
    return locally(*open.body, [&](Environment& inner) { return open_module(inner, *open.module); });
  }

  ExprPtr operator()(const syntax::expr::Assert& assertion) const {
    const ExprPtr condition = check(env_, *assertion.condition, world_.predefined.boolean);
    ExprPtr failure = raise_failure(env_, "Assert_failure", place_);
    const auto* constant = std::get_if<core::Integer>(&condition->node);
    if (constant != nullptr && constant->value == 0) return failure;
    has_type(world_.predefined.unit);
    return tree::generalizing_if(tree::is_nonexpansive(*condition),
                                 make(tree::If{condition, tree::unit(place_), failure}));
  }

  ExprPtr operator()(const syntax::expr::Unreachable& /*dot*/) const {
    return raise_failure(env_, "Match_failure", place_);
  }
  ExprPtr operator()(const syntax::expr::Pack& /*pack*/) const {
    throw Outside{place_, "a first-class module"};
  }
  ExprPtr operator()(const syntax::Unsupported& form) const { throw Outside{place_, form.what}; }

 private:
  void has_type(Type* actual) const { expect(env_, place_, actual, expected_); }
  [[nodiscard]] ExprPtr make(tree::Expr::Node node) const { return tree::make(std::move(node), place_); }
  [[nodiscard]] ExprPtr statement(const syntax::Expr& expr) const {
    return check(env_, expr, types_.variable());
  }
  [[nodiscard]] ExprPtr then(ExprPtr first, ExprPtr second) const {
    return make(tree::Let{nullptr, std::move(first), std::move(second)});
  }

  [[nodiscard]] ExprPtr items(const std::vector<syntax::ExprPtr>& written, Type* item) const {
    std::vector<ExprPtr> checked;
    checked.reserve(written.size());
    for (const syntax::ExprPtr& one : written) checked.push_back(check_argument(env_, *one, item));
    return tree::list(checked, place_);
  }

  [[nodiscard]] ExprPtr call_prelude(std::string_view path, const ExprPtr& argument,
                                     bool nonexpansive) const {
    const Entry function = find_in_prelude(env_, Space::Value, path, place_, path);
    world_.use(*function.member.as<Value>(), place_);
    return tree::generalizing_if(nonexpansive, make(tree::Apply{make(function.path), {argument}}));
  }

  /// A body that sees one more definition, whose types must not escape.
  [[nodiscard]] ExprPtr locally(const syntax::Expr& body,
                                const std::function<LocalBinding(Environment&)>& define) const {
    const Types::Deeper deeper(types_);
    Environment inner = env_;
    const LocalBinding binding = define(inner);
    ExprPtr checked = check(inner, body, expected_);
    return binding.value ? make(tree::Let{binding.variable, binding.value, checked}) : checked;
  }

  const Environment& env_;
  World& world_;
  Types& types_;
  const syntax::Expr& expr_;
  Place place_;
  Type* expected_;
};

}  // namespace

ExprPtr check(const Environment& env, const syntax::Expr& expr, Type* expected) {
  try {
    return std::visit(Checker(env, expr, expected), expr.node);
  } catch (const Outside& outside) {
    expect(env, expr.place, env.world().unknown(outside), expected);
    return refuse(env, outside, expr.place);
  }
}

ExprPtr raise_failure(const Environment& env, std::string_view exception, Place place) {
  const Entry entry = find_in_prelude(env, Space::Constructor, exception, place, exception);
  // The path is the one that the compiler was given. Releases and line directives move the line and the
  // column.
  const ExprPtr part =
      unspecified(fmt::format("the place in {}, which depends on the build", exception), place);
  const tree::Construct where{{}, {part, part, part}};
  const ExprPtr value = tree::make(tree::ConstructException{entry.path, {tree::make(where, place)}}, place);
  return tree::make(tree::Operate{core::Primitive::Raise, {value}}, place);
}

}  // namespace authcheck::typing
