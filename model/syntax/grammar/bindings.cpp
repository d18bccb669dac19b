// What binds values: the parameters of functions, and the clauses of `let`.
#include <utility>

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

/// `p : t`, or just `p`.
PatternPtr constrained(Reader& in, const PatternPtr& pattern) {
  if (!in.accept(":")) return pattern;
  return make_pattern(in, pattern->place.begin, pattern::Constraint{pattern, core_type(in)});
}

/// What follows a bare `~` or `?`.
expr::Fun punned_parameter(Reader& in, Label::Kind kind) {
  const Token& opening = in.peek();
  const bool parenthesised = in.accept("(");
  const Name name = lower_name(in);
  expr::Fun fun{{kind, name.text}, nullptr, make_pattern(in, name.place.begin, pattern::Var{name.text})};
  if (parenthesised) {
    fun.parameter = constrained(in, fun.parameter);
    if (kind == Label::Kind::Optional && in.accept("=")) fun.fallback = sequence(in);
    in.close(")", opening);
  }
  return fun;
}

expr::Fun optional_parameter(Reader& in) {
  expr::Fun fun{{Label::Kind::Optional, std::string(in.next().text)}};
  if (in.at(Kind::Lower) || in.at("_")) {
    fun.parameter = simple_pattern(in);
    return fun;
  }
  const Token& opening = in.peek();
  in.expect("(");
  fun.parameter = constrained(in, any_pattern(in));
  if (in.accept("=")) fun.fallback = sequence(in);
  in.close(")", opening);
  return fun;
}

/// Any number of parameters, each of which makes a function around what `body` reads.
ExprPtr curried(Reader& in, ExprPtr (*body)(Reader&)) {
  if (!at_parameter(in)) return body(in);
  Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  const std::vector<Name> types = abstract_types(in);
  if (types.empty()) {
    expr::Fun fun = parameter(in);
    fun.body = curried(in, body);
    return make_expr(in, start, std::move(fun));
  }
  ExprPtr function = curried(in, body);
  for (std::size_t i = types.size(); i-- > 0; subtree.deepen()) {
    function = make_expr(in, start, expr::NewType{types[i], function});
  }
  return function;
}

ExprPtr defined_body(Reader& in) {
  const Annotation result = annotation(in);
  in.expect("=");
  const std::uint32_t start = in.mark();
  return annotated(in, start, sequence(in), result);
}

ExprPtr lambda_body(Reader& in) {
  const Annotation result{in.accept(":") ? atomic_type(in) : nullptr};
  in.expect("->");
  const std::uint32_t start = in.mark();
  return annotated(in, start, sequence(in), result);
}

void binding_annotation(Reader& in, Binding& binding) {
  if (!in.accept("type")) {
    binding.annotation = poly_type(in);
    return;
  }
  do {
    binding.abstract_types.push_back(lower_name(in));
  } while (!in.accept("."));
  binding.annotation = core_type(in);
}

/// In `let* x in` and `let%name x in`, the value is the variable itself.
enum class Puns : std::uint8_t { Allowed, Forbidden };

Binding binding(Reader& in, Puns puns) {
  const std::uint32_t start = in.mark();
  const bool named = at_value_name(in);
  Binding result{any_pattern(in)};
  const auto* variable = named ? std::get_if<pattern::Var>(&result.pattern->node) : nullptr;
  if (variable != nullptr && at_parameter(in)) {
    result.value = function_definition(in);
  } else if (variable != nullptr && puns == Puns::Allowed && !in.at_any({"=", ":", ":>"})) {
    result.value = make_expr(in, start, expr::Ident{unqualified({variable->name, result.pattern->place})});
  } else {
    if (in.accept(":")) binding_annotation(in, result);
    Annotation coercion;
    if (variable != nullptr && in.accept(":>"))
      coercion = {std::exchange(result.annotation, nullptr), core_type(in)};
    in.expect("=");
    result.value = annotated(in, start, sequence(in), coercion);
  }
  result.place = in.since(start);
  return result;
}

}  // namespace

Annotation annotation(Reader& in) {
  return {in.accept(":") ? core_type(in) : nullptr, in.accept(":>") ? core_type(in) : nullptr};
}

ExprPtr annotated(const Reader& in, std::uint32_t start, ExprPtr value, const Annotation& annotation) {
  if (annotation.coerced_to) {
    return make_expr(in, start, expr::Coerce{std::move(value), annotation.type, annotation.coerced_to});
  }
  return annotation.type ? make_expr(in, start, expr::Constraint{value, annotation.type}) : value;
}

bool at_parameter(const Reader& in) {
  return at_simple_pattern(in) || in.at(Kind::Label) || in.at(Kind::OptionalLabel) || in.at_any({"~", "?"});
}

expr::Fun parameter(Reader& in) {
  if (in.accept("~")) return punned_parameter(in, Label::Kind::Labelled);
  if (in.accept("?")) return punned_parameter(in, Label::Kind::Optional);
  if (in.at(Kind::OptionalLabel)) return optional_parameter(in);
  const Label label =
      in.at(Kind::Label) ? Label{Label::Kind::Labelled, std::string(in.next().text)} : Label{};
  return {label, nullptr, simple_pattern(in)};
}

ExprPtr function_definition(Reader& in) { return curried(in, defined_body); }

ExprPtr lambda(Reader& in) {
  if (!at_parameter(in)) in.fail("a parameter");
  return curried(in, lambda_body);
}

item::Let let_bindings(Reader& in, Marks marks) {
  item::Let let{in.accept("rec"), {}};
  do {
    attributes(in);
    let.bindings.push_back(binding(in, marks.extended ? Puns::Allowed : Puns::Forbidden));
    item_attributes(in);
  } while (in.accept("and"));
  return let;
}

ExprPtr let_operator(Reader& in) {
  const Token& opening = in.peek();
  expr::LetOperator let;
  do {
    const Token& op = in.next();
    Binding clause = binding(in, Puns::Allowed);
    if (clause.annotation) {
      const Place place = clause.pattern->place;
      clause.pattern = std::make_shared<const Pattern>(
          Pattern{pattern::Constraint{clause.pattern, clause.annotation}, place});
    }
    let.clauses.push_back({{std::string(op.text), op.place}, clause.pattern, clause.value});
  } while (in.at(Kind::AndOperator));
  in.close("in", opening);
  let.body = sequence(in);
  return make_expr(in, opening.place.begin, std::move(let));
}

}  // namespace authcheck::syntax::grammar
